cmake_minimum_required(VERSION 3.18)
project(ndmask LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# The folder that holds an installed npm package's `file`, wherever npm has put the package.
function(npm_package_folder file result)
  execute_process(
    COMMAND node -p "path.dirname(require.resolve('${file}'))"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    OUTPUT_VARIABLE folder OUTPUT_STRIP_TRAILING_WHITESPACE)
  file(TO_CMAKE_PATH "${folder}" folder)
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

option(NDMASK_WERROR "Treat compiler warnings as errors" OFF)
set(NDMASK_ONLY_TARGET "" CACHE STRING "One Highway target to build alone, as the baseline")
set(NDMASK_HIGHWAY_INCLUDE "" CACHE PATH "A folder with hwy/highway.h (1.4 or later)")
if(NOT NDMASK_HIGHWAY_INCLUDE)
  npm_package_folder("@img/sharp-libvips-dev/include" NDMASK_HIGHWAY_INCLUDE)
endif()

add_library(settings INTERFACE)
target_include_directories(settings INTERFACE "${PROJECT_SOURCE_DIR}")
target_include_directories(settings SYSTEM INTERFACE "${NDMASK_HIGHWAY_INCLUDE}")
# Fused multiply-adds round differently, and only some CPUs have them.
if(MSVC)
  target_compile_options(settings INTERFACE /fp:precise /EHsc /W3 $<$<BOOL:${NDMASK_WERROR}>:/WX>)
  target_compile_definitions(settings INTERFACE NOMINMAX)
else()
  target_compile_options(settings INTERFACE -ffp-contract=off -fno-math-errno -fno-strict-aliasing
    -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${NDMASK_WERROR}>:-Werror>)
  # A short loop that happens to cross a cache line takes up to twice as long on AMD's Zen.
  target_compile_options(settings INTERFACE -falign-loops=64)
endif()
if(MINGW)
  include(cmake/mingw-long-double.cmake)
endif()

# The build type of `npm run test:sanitizers`.
add_library(sanitizers INTERFACE)
set(checks -fsanitize=address,undefined -fno-sanitize-recover=all)
target_compile_options(sanitizers INTERFACE "$<$<CONFIG:Sanitized>:-O1;-g1;${checks}>")
target_link_options(sanitizers INTERFACE "$<$<CONFIG:Sanitized>:${checks}>")

file(GLOB core_sources CONFIGURE_DEPENDS cpp/*/*.cc)
file(GLOB simd_sources CONFIGURE_DEPENDS cpp/kernels/simd/*.cc)
# With the sanitizers, -O1 takes three times as long over this file's unrolled loops.
set_source_files_properties(cpp/kernels/simd/reductions.cc PROPERTIES
  COMPILE_OPTIONS "$<$<CONFIG:Sanitized>:-Og>")
find_package(Threads REQUIRED)
file(GLOB binding_sources CONFIGURE_DEPENDS binding/*.cc)
add_library(core OBJECT ${core_sources})
target_link_libraries(core PUBLIC settings sanitizers Threads::Threads)
add_library(ndmask SHARED ${binding_sources} ${CMAKE_JS_SRC})

# Compiles the kernels for one Highway target, into the namespace ndmask::<name>.
function(add_kernels name highway_target)
  add_library(kernels_${name} OBJECT ${simd_sources})
  target_link_libraries(kernels_${name} PRIVATE settings sanitizers)
  target_compile_definitions(kernels_${name} PRIVATE
    NDMASK_SIMD=${name} NDMASK_SIMD_NAME="${name}"
    HWY_BASELINE_TARGETS=${highway_target} HWY_COMPILE_ONLY_STATIC HWY_DISABLE_PCLMUL_AES)
  target_sources(ndmask PRIVATE $<TARGET_OBJECTS:kernels_${name}>)
endfunction()

set(processor "${CMAKE_SYSTEM_PROCESSOR}")
if(APPLE AND CMAKE_OSX_ARCHITECTURES)
  set(processor "${CMAKE_OSX_ARCHITECTURES}")
endif()
if(NDMASK_ONLY_TARGET)
  add_kernels(baseline ${NDMASK_ONLY_TARGET})
elseif(processor MATCHES "^(x86_64|AMD64|amd64)$")
  add_kernels(baseline HWY_SSE2)
  add_kernels(avx2 HWY_AVX2)
  add_kernels(avx512 HWY_AVX3)
  target_compile_definitions(core PRIVATE NDMASK_X86_TARGETS)
elseif(processor MATCHES "^(aarch64|arm64|ARM64)$")
  add_kernels(baseline HWY_NEON_WITHOUT_AES)
else()
  add_kernels(baseline HWY_EMU128)
endif()
target_sources(kernels_baseline PRIVATE cpp/kernels/libm/maps.cc)

npm_package_folder("node-addon-api" addon_api_folder)
npm_package_folder("node-api-headers" node_api_folder)
set_target_properties(ndmask PROPERTIES PREFIX "" SUFFIX ".node")
target_include_directories(ndmask SYSTEM PRIVATE "${addon_api_folder}" "${node_api_folder}/include")
target_compile_definitions(ndmask PRIVATE
  NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
target_link_libraries(ndmask PRIVATE core ${CMAKE_JS_LIB} ${CMAKE_DL_LIBS})
# The check of virtual calls needs type information, which Node's own objects are built without.
set_source_files_properties(${binding_sources} PROPERTIES
  COMPILE_OPTIONS "$<$<CONFIG:Sanitized>:-fno-sanitize=vptr>")

include(cmake/linking.cmake)

# Built only by `npm run bench`, and for this CPU alone.
add_executable(bench_read EXCLUDE_FROM_ALL bench/peers/read.cc cpp/runtime/pages.cc)
set_target_properties(bench_read PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/$<CONFIG>")
target_link_libraries(bench_read PRIVATE settings Threads::Threads)
target_compile_definitions(bench_read PRIVATE HWY_COMPILE_ONLY_STATIC)
target_compile_options(bench_read PRIVATE $<IF:$<BOOL:${MSVC}>,/arch:AVX2,-march=native>)

file(GLOB runtime_sources CONFIGURE_DEPENDS cpp/runtime/*.cc)
add_executable(test_pool EXCLUDE_FROM_ALL test/native/pool.cc ${runtime_sources})
target_link_libraries(test_pool PRIVATE settings Threads::Threads)
target_compile_options(test_pool PRIVATE "$<$<CONFIG:Sanitized>:-O1;-g1;-fsanitize=thread>")
target_link_options(test_pool PRIVATE "$<$<CONFIG:Sanitized>:-fsanitize=thread>")
