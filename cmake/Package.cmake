set(UHFTAP_MAINTAINER "The uhftap authors <uhftap@example.org>" CACHE STRING "The Maintainer field of the .deb")

# Debian wants a changelog in every package.
string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
set(changelog "${PROJECT_BINARY_DIR}/generated/changelog")
file(WRITE "${changelog}"
  "uhftap (${PROJECT_VERSION}) unstable; urgency=medium\n\n  * The changes are in the git history.\n\n"
  " -- ${UHFTAP_MAINTAINER}  ${date}\n")
execute_process(COMMAND gzip -9nf "${changelog}" COMMAND_ERROR_IS_FATAL ANY)
install(FILES "${changelog}.gz" DESTINATION "${CMAKE_INSTALL_DOCDIR}")

set(CPACK_GENERATOR DEB)
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "${UHFTAP_MAINTAINER}")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "recorder and decoder for the traffic of UHF RFID readers")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "uhftap records both directions of a reader's serial line or TCP connection
into pcapng, and explains the bytes in a terminal and in Wireshark. It names
the likely cause of a fault, and replays a capture as a regression test.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION net)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "wireshark | tshark")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
