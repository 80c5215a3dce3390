/* Standard output: a pipe, a file or a serial port. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

#include "platform.h"

static struct termios before;

static void restore(void) { tcsetattr(STDOUT_FILENO, TCSADRAIN, &before); }

/* A terminal turns byte 10 into 13 and 10, which would break every message that holds one. */
void sink_open(void) {
    if (tcgetattr(STDOUT_FILENO, &before) == 0) {
        struct termios port = before;
        port.c_oflag &= ~OPOST;
        cfsetspeed(&port, B115200);
        tcsetattr(STDOUT_FILENO, TCSADRAIN, &port);
        atexit(restore);
    }
}

void sink_write(const void *bytes, size_t count) {
    for (size_t sent = 0; sent < count;) {
        ssize_t result = write(STDOUT_FILENO, (const char *)bytes + sent, count - sent);
        if (result >= 0) {
            sent += result;
        } else if (errno != EINTR) {
            perror("cannot write standard output");
            exit(1);
        }
    }
}
