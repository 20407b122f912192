// A Node that needs an emulator or a loader cannot be started by its own path.
process.execPath = process.env.NDMASK_TEST_NODE;
