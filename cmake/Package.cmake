# The Debian package, which scripts/package makes.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME signrig)
set(CPACK_PACKAGE_CONTACT "The SignRig authors")
set(CPACK_PACKAGE_DESCRIPTION
    "signemu runs the firmware of Readerboard, Busylight and BriteBlox signs behind
virtual serial ports. signcheck tests firmware, boards and senders against the
protocols. The firmware core is included as a library for CMake projects.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(SIGNRIG_GUI)
  # The window loads these as it opens, where dpkg-shlibdeps can't see it.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-dejavu-core, libgl1-mesa-dri")
endif()

include(CPack)
