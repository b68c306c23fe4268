# For a firmware's repository: copy it to .github/workflows/, and known.txt to the root.
# Set the repository variables SIGNRIG_REPOSITORY (OWNER/NAME of your copy of SignRig) and
# SIGNRIG_REF (a commit), and adapt the step that builds the image.
name: Firmware conformance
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

      - name: Build the image
        run: |
          apt-get install -y make gcc-avr avr-libc
          make firmware.hex

      - name: Check the image
        run: signcheck run --image firmware.hex --known known.txt --junit results.xml --html report.html

      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: signcheck
          path: |
            results.xml
            report.html
