#pragma once

namespace ndmask {

// Lets the event loop and the garbage collector go before this thread, where the system can. A
// thread cannot get its priority back.
void lowerThreadPriority();

}  // namespace ndmask
