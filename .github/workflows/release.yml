# Builds the wheel and the four downloads, and drafts a release for a tag such as v1.0.0.
# Checked with actionlint, but never run on GitHub. Nothing is signed.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A Linux bundle needs a glibc as new as its builder's.
          - { os: ubuntu-24.04, program: dist/cdvec/cdvec }
          - { os: windows-2025, program: dist/cdvec/cdvec.exe }
          - { os: macos-15, program: dist/cdvec.app/Contents/MacOS/cdvec }
          - { os: macos-15-intel, program: dist/cdvec.app/Contents/MacOS/cdvec }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Run the checks, which also installs the libraries that Qt needs
        if: runner.os == 'Linux'
        run: .ci/run && .venv/bin/python -m hatchling build -t wheel
      - name: Install Inno Setup
        if: runner.os == 'Windows'
        run: choco install innosetup --no-progress -y
      - run: python packaging/build.py
      - name: Try the bundle
        run: |
          ${{ matrix.program }} doctor
          ${{ matrix.program }} analyse --demo --report demo.pdf
          ${{ matrix.program }} simulate cardiorespiratory -o simulated.csv
          ${{ matrix.program }} batch simulated.csv --preset waveform -o results
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.os }}
          path: dist/cdvec-*
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: bundle
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: |
          sha256sum cdvec-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --generate-notes cdvec-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
