# Zig's runtime is one object that also defines memcpy, exp, sin and the like. Once any helper is
# needed from it, these win over the C library's, which are faster and are what NumPy calls. So the
# addon links its own copy, in which only the compiler's helpers are visible.
find_program(LLVM_OBJCOPY llvm-objcopy REQUIRED)
get_filename_component(zig_folder "${NDMASK_ZIG}" DIRECTORY)
add_custom_command(OUTPUT zig-runtime.o VERBATIM
  COMMAND "${NDMASK_ZIG}" build-obj "${zig_folder}/lib/compiler_rt.zig" -femit-bin=zig-runtime.o
    -target "${NDMASK_ZIG_TARGET}" -OReleaseFast -fPIC -fstrip -fno-builtin -ffunction-sections -lc
  COMMAND "${LLVM_OBJCOPY}" --wildcard --keep-global-symbol=__* zig-runtime.o)
target_sources(ndmask PRIVATE "${PROJECT_BINARY_DIR}/zig-runtime.o")
