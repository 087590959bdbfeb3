<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-cdvec-study">
    <comment>cdvec study</comment>
    <icon name="cdvec"/>
    <glob pattern="*.cdvec"/>
  </mime-type>
</mime-info>
