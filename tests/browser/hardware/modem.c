// Preloaded to see which modem lines a program raises, since a pty has none. Their names are added
// to the file that SS7LAB_MODEM_LINES names, and the pty is left to refuse them.

#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>

int ioctl(int fd, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  int *argument = va_arg(rest, int *);
  va_end(rest);
  FILE *notes = (uint32_t)request == TIOCMBIS ? fopen(getenv("SS7LAB_MODEM_LINES"), "a") : NULL;
  if (notes) {
    if (*argument & TIOCM_DTR) fputs("DTR\n", notes);
    if (*argument & TIOCM_RTS) fputs("RTS\n", notes);
    fclose(notes);
  }
  int (*real)(int, unsigned long, void *) = dlsym(RTLD_NEXT, "ioctl");
  return real(fd, request, argument);
}
