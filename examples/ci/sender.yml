# For a sender's repository: copy it to .github/workflows/.
# Set the repository variables SIGNRIG_REPOSITORY (OWNER/NAME of your copy of SignRig) and
# SIGNRIG_REF (a commit), and adapt the two steps that name the sender to your program.
name: Sender conformance
on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4

      - name: Fetch SignRig
        uses: actions/checkout@v4
        with:
          repository: ${{ vars.SIGNRIG_REPOSITORY }}
          ref: ${{ vars.SIGNRIG_REF }}
          path: .signrig

      - name: Install SignRig
        run: |
          .signrig/scripts/package -DSIGNRIG_GUI=OFF
          apt-get install -y ./.signrig/build/signrig_*.deb

      - name: Install what the sender needs
        run: apt-get install -y python3-serial

      - name: Run the sender against an emulated sign
        run: signcheck watch --strict --junit results.xml -- python3 sender.py {port}

      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: signcheck
          path: results.xml
