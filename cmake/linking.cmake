# How the addon finds Node-API in the process that loads it, and shows it nothing but its entry.
if(MSVC)
  # cmake-js adds the hook that loads node.exe late, under whatever name the program has.
  if(CMAKE_JS_NODELIB_DEF AND CMAKE_JS_NODELIB_TARGET)
    execute_process(COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF}
      /out:${CMAKE_JS_NODELIB_TARGET} ${CMAKE_STATIC_LINKER_FLAGS})
  endif()
elseif(MINGW)
  file(STRINGS "${node_api_folder}/def/node_api.def" imports REGEX "^(napi|node_api)_")
  list(TRANSFORM imports REPLACE "(.+)" "void* __imp_\\1 = fromHost(\"\\1\")")
  list(JOIN imports ";\n" imports)
  configure_file(cmake/node-imports.cc.in node-imports.cc @ONLY)
  target_sources(ndmask PRIVATE "${PROJECT_BINARY_DIR}/node-imports.cc")
  set_target_properties(ndmask PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${CMAKE_LIBRARY_OUTPUT_DIRECTORY}")
elseif(APPLE)
  set(exports "${CMAKE_CURRENT_LIST_DIR}/exports-macos.txt")
  target_link_options(ndmask PRIVATE
    "LINKER:-undefined,dynamic_lookup" "LINKER:-exported_symbols_list,${exports}" LINKER:-x)
  if(NDMASK_ZIG)
    target_sources(ndmask PRIVATE cmake/hidden-allocation.cc)
    set_source_files_properties(cmake/hidden-allocation.cc PROPERTIES
      COMPILE_OPTIONS -fvisibility-global-new-delete=force-hidden)
  endif()
else()
  set(exports "${CMAKE_CURRENT_LIST_DIR}/exports-elf.map")
  target_link_options(ndmask PRIVATE "LINKER:--version-script=${exports}")
  if(NDMASK_ZIG)
    include(cmake/zig-runtime.cmake)
  endif()
endif()
set_target_properties(ndmask PROPERTIES LINK_DEPENDS "${exports}")
