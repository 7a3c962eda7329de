include(GNUInstallDirs)

install(TARGETS runnel runneld)
install(DIRECTORY ${CMAKE_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${CMAKE_SOURCE_DIR}/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(FILES ${CMAKE_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(DIRECTORY ${CMAKE_SOURCE_DIR}/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/runnel OPTIONAL
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(FILES ${CMAKE_BINARY_DIR}/share/runnel/console.html DESTINATION share/runnel OPTIONAL)

foreach(program runnel runneld)
  install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ${program})
endforeach()
install(FILES completion.zsh DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions RENAME _runnel)

configure_file(install_generated.cmake.in install_generated.cmake @ONLY)
install(SCRIPT ${CMAKE_CURRENT_BINARY_DIR}/install_generated.cmake)

set(CPACK_GENERATOR DEB)
set(CPACK_SET_DESTDIR ON)  # so that the units name /usr/bin, not the staging folder
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Runnel project")
set(CPACK_PACKAGE_DESCRIPTION "Clients send expression trees over WebSocket or OSC, and runneld plays them.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are loaded on demand, so dpkg-shlibdeps does not see them.
pkg_check_modules(PACKAGED_RTAUDIO REQUIRED rtaudio)
if(PACKAGED_RTAUDIO_VERSION VERSION_LESS 6)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libedit2, librtaudio6")
else()
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libedit2, librtaudio7")
endif()
string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libqrencode4")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libssl3, libnats3.4")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "espeak-ng, libcurl4, libfluidsynth3, liblilv-0-0, librtmidi6 | librtmidi7, timgm6mb-soundfont")
include(CPack)
