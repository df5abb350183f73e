// Preloaded into ss7lab in place of DAHDI: channel 16 is clear and has a loop plug, and channel 1
// is not clear. Its clock is the octets written, so a busy machine cannot make it run dry.

#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int channel = -1, number, block, event, is_between_blocks;
static unsigned char line[32768];
static size_t waiting;

int open64(const char *path, int flags, ...) {
  if (strcmp(path, "/dev/dahdi/channel")) return openat(AT_FDCWD, path, flags, 0666);
  return channel = openat(AT_FDCWD, "/dev/null", O_RDWR);
}

int ioctl(int fd, unsigned long request, int *argument) {
  if (fd != channel) return ((int (*)(int, unsigned long, void *))dlsym(RTLD_NEXT, "ioctl"))(fd, request, argument);
  switch ((unsigned)request) {
    case 0x4004DA26: number = *argument; return number == 1 || number == 16 ? 0 : (errno = ENXIO, -1);
    case 0xC088DA05: argument[3] = number == 16 ? 0x80 : 0x380; return 0;
    case 0x4004DA01: block = *argument; return 0;
    case 0x4018DA1B: return argument[2] <= 32 && argument[3] == block ? 0 : (errno = EINVAL, -1);
    case 0x4004DA69: return 0;
    case 0x4004DA03: waiting = 0, event = 5; return 0;
    case 0x8004DA08: *argument = event, event = 0; return 0;
  }
  abort();
}

ssize_t read(int fd, void *octets, size_t room) {
  if (fd != channel) return ((ssize_t (*)(int, void *, size_t))dlsym(RTLD_NEXT, "read"))(fd, octets, room);
  if (event) return errno = 500, -1;
  if (waiting < block || !(is_between_blocks ^= 1)) return is_between_blocks = 0, errno = EAGAIN, -1;
  memcpy(octets, line, block);
  memmove(line, line + block, waiting -= block);
  return block;
}

ssize_t write(int fd, const void *octets, size_t length) {
  if (fd != channel) return ((ssize_t (*)(int, const void *, size_t))dlsym(RTLD_NEXT, "write"))(fd, octets, length);
  if (event) return errno = 500, -1;
  memcpy(line + waiting, octets, block);
  waiting += block;
  return block;
}
