// Preloaded into Chromium in place of the kernel's usbfs, for one device. Its node is a packet
// socket, and each bulk transfer goes there as tests/models/src/serve.rs describes.

#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/usbdevice_fs.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { MOST = 4096, STALLED = 5, HEAD = 7, LONGEST = 8192 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
// `handle` is Chromium's: an eventfd, kept full unless there is something to reap. `signal_fd` is
// our copy of it.
static int handle = -1, signal_fd = -1, model = -1, is_writable, is_gone;
static pthread_t listener;
static struct { struct usbdevfs_urb *urb; uint32_t id; } pending[MOST];
static struct usbdevfs_urb *finished[MOST];
static uint32_t next_id, first_finished, end_finished;

static void update_signal(void) {
  int wanted = is_gone || first_finished != end_finished;
  eventfd_t count;
  if (wanted && !is_writable) eventfd_read(signal_fd, &count);
  if (!wanted && is_writable) eventfd_write(signal_fd, UINT64_MAX - 1);
  is_writable = wanted;
}

static void finish(int slot, int status) {
  pending[slot].urb->status = status;
  finished[end_finished++ % MOST] = pending[slot].urb;
  pending[slot].urb = NULL;
  update_signal();
}

static void *listen_to_model(void *unused) {
  unsigned char message[LONGEST];
  ssize_t length;
  while ((length = recv(model, message, sizeof message, 0)) >= STALLED || (length < 0 && errno == EINTR)) {
    if (length < 0) continue;
    uint32_t id;
    memcpy(&id, message, 4);
    pthread_mutex_lock(&lock);
    struct usbdevfs_urb *urb = pending[id % MOST].urb;
    if (urb && pending[id % MOST].id == id && length < HEAD) {
      urb->actual_length = 0;
      finish(id % MOST, -EPIPE);
    } else if (urb && pending[id % MOST].id == id) {
      int fits = length - HEAD <= urb->buffer_length;
      urb->actual_length = fits ? length - HEAD : 0;
      if (urb->endpoint & 0x80) memcpy(urb->buffer, message + HEAD, urb->actual_length);
      finish(id % MOST, fits ? 0 : -EOVERFLOW);
    }
    pthread_mutex_unlock(&lock);
  }
  pthread_mutex_lock(&lock);
  is_gone = 1;
  for (int slot = 0; slot < MOST; slot++)
    if (pending[slot].urb) finish(slot, -ESHUTDOWN);
  update_signal();
  pthread_mutex_unlock(&lock);
  return NULL;
}

static void hang_up(void) {
  if (model < 0) return;
  handle = -1;
  pthread_mutex_lock(&lock);
  memset(pending, 0, sizeof pending);
  pthread_mutex_unlock(&lock);
  shutdown(model, SHUT_RDWR);
  pthread_join(listener, NULL);
  close(model);
  close(signal_fd);
  model = -1;
}

static int open_device(const char *path) {
  hang_up();
  struct sockaddr_un address = {AF_UNIX};
  snprintf(address.sun_path, sizeof address.sun_path, "%s", path);
  int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
  if (connect(fd, (struct sockaddr *)&address, sizeof address)) return close(fd), errno = ENODEV, -1;
  model = fd;
  handle = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  signal_fd = fcntl(handle, F_DUPFD_CLOEXEC, 0);
  is_gone = first_finished = end_finished = 0;
  is_writable = 1;
  update_signal();
  pthread_create(&listener, NULL, listen_to_model, NULL);
  return handle;
}

int open64(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  int mode = va_arg(rest, int);
  va_end(rest);
  const char *name = strrchr(path, '/');
  if (name && !strcmp(name, "/usb-node")) return open_device(path);
  return openat(AT_FDCWD, path, flags, mode);
}

int open(const char *path, int flags, ...) __attribute__((alias("open64")));

static int submit(struct usbdevfs_urb *urb) {
  unsigned char message[LONGEST];
  uint16_t length = urb->endpoint & 0x80 ? 0 : urb->buffer_length;
  if (urb->type != USBDEVFS_URB_TYPE_BULK || length > LONGEST - HEAD) return EINVAL;
  pthread_mutex_lock(&lock);
  while (pending[next_id % MOST].urb) next_id++;
  uint32_t id = next_id++;
  int error = is_gone ? ENODEV : 0;
  if (!error) pending[id % MOST].urb = urb, pending[id % MOST].id = id;
  pthread_mutex_unlock(&lock);
  memcpy(message, &id, 4);
  message[4] = urb->endpoint;
  memcpy(message + 5, &length, 2);
  memcpy(message + HEAD, urb->buffer, length);
  if (!error) send(model, message, HEAD + length, MSG_NOSIGNAL);
  return error;
}

// CLEAR_FEATURE goes to endpoint 0. Nothing waits for its answer, since the model takes all in order.
static int clear_halt(const unsigned *endpoint) {
  unsigned char message[] = {0, 0, 0, 0, 0, 2, 0, 0x01, *endpoint};
  pthread_mutex_lock(&lock);
  uint32_t id = next_id++;
  pthread_mutex_unlock(&lock);
  memcpy(message, &id, 4);
  return send(model, message, sizeof message, MSG_NOSIGNAL) < 0 ? ENODEV : 0;
}

static int serve(unsigned long request, void *argument) {
  if (request == USBDEVFS_SUBMITURB) return submit(argument);
  if (request == USBDEVFS_CLEAR_HALT) return clear_halt(argument);
  pthread_mutex_lock(&lock);
  int error = is_gone ? ENODEV : 0;
  if (request == USBDEVFS_REAPURBNDELAY && first_finished != end_finished) {
    *(void **)argument = finished[first_finished++ % MOST];
    update_signal();
    error = 0;
  } else if (request == USBDEVFS_REAPURBNDELAY && !error) {
    error = EAGAIN;
  } else if (request == USBDEVFS_DISCARDURB) {
    for (int slot = 0; slot < MOST; slot++)
      if (pending[slot].urb == argument) finish(slot, -ENOENT);
  } else if (request == USBDEVFS_GETDRIVER) {
    error = ENODATA;
  }
  pthread_mutex_unlock(&lock);
  return error;
}

int ioctl(int fd, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  request = (uint32_t)request;
  if (fd == handle && _IOC_TYPE(request) == 'U') return (errno = serve(request, argument)) ? -1 : 0;
  int (*real)(int, unsigned long, void *) = dlsym(RTLD_NEXT, "ioctl");
  return real(fd, request, argument);
}
