# For a firmware's repository: copy it to .github/workflows/, and accepted.toml and known.txt to
# the root. Set the repository variables SIGNRIG_REPOSITORY (OWNER/NAME of your copy of SignRig),
# SIGNRIG_REF (a commit) and LAST_RELEASE (a tag of your own), and adapt the step that builds the
# images. For a sketch, drop that step, install arduino-builder, and give the two folders instead.
name: Firmware release gate
on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4

      - name: Fetch the last release
        uses: actions/checkout@v4
        with:
          ref: ${{ vars.LAST_RELEASE }}
          path: last-release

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

      - name: Build both images
        run: |
          apt-get install -y make gcc-avr avr-libc
          make firmware.hex
          make -C last-release firmware.hex

      - name: Stop any change that was not accepted
        run: signcheck compare last-release/firmware.hex firmware.hex --accepted accepted.toml --junit changes.xml --html changes.html

      - name: Check the image against its guide
        if: ${{ !cancelled() }}
        run: signcheck run --image firmware.hex --known known.txt --junit results.xml --html report.html

      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: signcheck
          path: |
            changes.xml
            changes.html
            difference*.capture
            results.xml
            report.html
