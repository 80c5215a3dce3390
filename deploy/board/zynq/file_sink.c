/* For the emulator: stems are far more than a UART carries. */
#include "platform.h"
#include "semihost.h"

static uint32_t file;

void sink_open(void) { file = semihost_create("output"); }

void sink_write(const void *bytes, size_t count) { semihost_write(file, bytes, count); }
