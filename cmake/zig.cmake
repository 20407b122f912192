# A toolchain file that cross-compiles with Zig's clang, libc++ and copies of each system's headers.
# It needs NDMASK_ZIG, the program, and NDMASK_ZIG_TARGET, a triple such as x86_64-linux-gnu.2.28.
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES NDMASK_ZIG NDMASK_ZIG_TARGET)

string(REGEX MATCH "^[^-]+" CMAKE_SYSTEM_PROCESSOR "${NDMASK_ZIG_TARGET}")
if(NDMASK_ZIG_TARGET MATCHES "-macos")
  set(CMAKE_SYSTEM_NAME Darwin)
  # CMake demands this tool, but uses it only to install.
  set(CMAKE_INSTALL_NAME_TOOL unused)
elseif(NDMASK_ZIG_TARGET MATCHES "-windows")
  set(CMAKE_SYSTEM_NAME Windows)
else()
  set(CMAKE_SYSTEM_NAME Linux)
endif()

# Zig compiles libc++ anew for each mode that it links in, so CMake's probes share the addon's.
set(CMAKE_CXX_COMPILER "${NDMASK_ZIG}" c++ -target "${NDMASK_ZIG_TARGET}" -O3 -fPIC -s)
# Zig passes clang some flags that it does not use.
add_compile_options(-Wno-unused-command-line-argument)
# Zig keeps debugging information and frame pointers unless told not to.
set(CMAKE_CXX_FLAGS_RELEASE_INIT "-g0 -fomit-frame-pointer")
set(CMAKE_SHARED_LINKER_FLAGS_INIT -s)
set(CMAKE_LINK_DEPENDS_USE_LINKER OFF)
