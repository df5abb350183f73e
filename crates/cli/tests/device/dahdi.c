// Preloaded into ss7lab in place of DAHDI. Channel 16 is clear and has a loop plug, 1 is not clear,
// 2 and 5 are a bundle, and 3 is in use. Its clock is the octets written, so a busy machine cannot
// make it run dry. These variables change it:
//
//   DAHDI_ABSENT   there is no DAHDI
//   DAHDI_DELAY    the octets that the loop holds
//   DAHDI_LOSS     the octets after which the signal is lost for good
//   DAHDI_QUEUE    if set, it prints how many blocks were written before the first was read

#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { WITH_MASTER = 0x40000000, RED = 0x8, LOS = 0x100, ALARM = 4 };

static int channel = -1, control = -1, number, block, event, alarms, is_between_blocks;
static unsigned char line[32768];
static size_t waiting, delay, carried;

static long variable(const char *name, long otherwise) { return getenv(name) ? atol(getenv(name)) : otherwise; }

int open64(const char *path, int flags, ...) {
  if (strncmp(path, "/dev/dahdi/", 11)) return openat(AT_FDCWD, path, flags, 0666);
  if (getenv("DAHDI_ABSENT")) return errno = ENOENT, -1;
  return *(strcmp(path, "/dev/dahdi/ctl") ? &channel : &control) = openat(AT_FDCWD, "/dev/null", O_RDWR);
}

int close(int fd) {
  if (fd == control) control = -1;
  return ((int (*)(int))dlsym(RTLD_NEXT, "close"))(fd);
}

static int parameters(int of, int *argument) {
  if (of < 1 || of > 31) return errno = EINVAL, -1;
  argument[0] = of | (argument[0] & WITH_MASTER ? (of == 5 ? 2 : of) << 16 : 0);
  argument[3] = of == 1 ? 0x380 : 0x80;
  argument[33] = alarms;
  return 0;
}

int ioctl(int fd, unsigned long request, int *argument) {
  if (fd == control && (unsigned)request == 0xC088DA05) return parameters(argument[0] & ~WITH_MASTER, argument);
  if (fd != channel) return ((int (*)(int, unsigned long, void *))dlsym(RTLD_NEXT, "ioctl"))(fd, request, argument);
  switch ((unsigned)request) {
    case 0x4004DA26:
      number = *argument, alarms = variable("DAHDI_LOSS", -1) ? 0 : RED | LOS;
      return number > 31 ? (errno = ENXIO, -1) : number == 3 || number == 5 ? (errno = EBUSY, -1) : 0;
    case 0xC088DA05: return parameters(number, argument);
    case 0x4004DA01: block = *argument; return 0;
    case 0x4018DA1B: return argument[2] <= 32 && argument[3] == block ? 0 : (errno = EINVAL, -1);
    case 0x4004DA69: return 0;
    case 0x4004DA03: memset(line, 0xff, waiting = delay = variable("DAHDI_DELAY", 0)), event = 0; return 0;
    case 0x8004DA08: *argument = event, event = 0; return 0;
  }
  abort();
}

ssize_t read(int fd, void *octets, size_t room) {
  if (fd != channel) return ((ssize_t (*)(int, void *, size_t))dlsym(RTLD_NEXT, "read"))(fd, octets, room);
  if (!alarms && carried >= (size_t)variable("DAHDI_LOSS", -1)) alarms = RED | LOS, event = ALARM;
  if (event) return errno = 500, -1;
  if (waiting < delay + block || !(is_between_blocks ^= 1)) return is_between_blocks = 0, errno = EAGAIN, -1;
  if (!carried && getenv("DAHDI_QUEUE")) fprintf(stderr, "%zu blocks queued\n", (waiting - delay) / block);
  alarms ? memset(octets, 0xff, block) : memcpy(octets, line, block);
  memmove(line, line + block, waiting -= block);
  carried += block;
  return block;
}

ssize_t write(int fd, const void *octets, size_t length) {
  if (fd != channel) return ((ssize_t (*)(int, const void *, size_t))dlsym(RTLD_NEXT, "write"))(fd, octets, length);
  if (event) return errno = 500, -1;
  if (waiting - delay >= 32 * block) return errno = EAGAIN, -1;
  memcpy(line + waiting, octets, block);
  waiting += block;
  return block;
}
