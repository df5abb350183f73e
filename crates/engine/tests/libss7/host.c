// Runs libss7 on virtual time, for the tests of docs/interop.md. It is a process of its own, and
// no part of the lab.
//
// It takes a command a line:
//
//   point CODE NI LEVEL    begin. At level 2 this host stands in for libss7's own level 3
//   timer NAME MS          set a timer of level 3
//   link SLC ADJACENT      add a link. Links are numbered from 0 in this order
//   time MICROSECONDS      move the clock, and run the timers that are due
//   receive LINK HEX       a unit, with two octets for the FCS
//   send LINK              take its next unit
//   message HEX            an SIO and a SIF to send
//   alarm LINK | clear LINK         `clear` starts a link
//   align EMERGENCY | stop          at level 2, for link 0
//   manage SLC WORD | show          its console's commands
//   inject LINK HEX        an SIO and a SIF for its level 3, as if they had come on that link
//   sync                   ask for all that it has to say
//
// It says a thing a line:
//
//   unit LINK HEX          for `send`
//   user HEX               a message that it has handed up: the SIO and the SIF
//   event NAME | log TEXT | shown TEXT
//   next MICROSECONDS      last, for `sync`: the time of the next timer, or -1

#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>

#include <libss7.h>

// The library exports these, but its header does not declare them.
struct ss7_msg;
struct routing_label { unsigned type, dpc, opc; unsigned char sls; };
int mtp3_transmit(struct ss7 *ss7, unsigned char user, struct routing_label label, int priority,
                  struct ss7_msg *message, struct mtp2 *link);
struct mtp2 *ss7_find_link(struct ss7 *ss7, int fd);
int mtp2_start(struct mtp2 *link, int emergency);
int mtp2_stop(struct mtp2 *link);
int mtp2_msu(struct mtp2 *link, struct ss7_msg *message);
struct ss7_msg *ss7_msg_new(void);
unsigned char *ss7_msg_userpart(struct ss7_msg *message);
void ss7_msg_userpart_len(struct ss7_msg *message, int length);

enum { LINKS = 8, LONGEST = 8192, HEADER = 5, ISUP = 5, TEST_USER = 8 };

static long long now;
static struct ss7 *ss7;
// Ours and the library's end of each link.
static int sockets[LINKS][2], links, level;

int gettimeofday(struct timeval *restrict time, void *restrict zone) {
  *time = (struct timeval){now / 1000000, now % 1000000};
  return 0;
}

static void say_lines(const char *word, const char *text) {
  for (; *text; text += strspn(text, "\n")) {
    int length = strcspn(text, "\n");
    printf("%s %.*s\n", word, length, text);
    text += length;
  }
}

static void say_octets(const unsigned char *octets, int length) {
  for (int at = 0; at < length; at++) printf("%02x", octets[at]);
  printf("\n");
}

static void write_log(struct ss7 *ss7, char *text) { say_lines("log", text); }

static void show(int fd, const char *format, ...) {
  char text[1024];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  say_lines("shown", text);
}

// It serves no user but ISUP, so the test user and ISUP change places at its edges.
static void swap_users(unsigned char *sio) {
  if ((*sio & 15) == ISUP || (*sio & 15) == TEST_USER) *sio ^= ISUP ^ TEST_USER;
}

// The next three take the place of the library's own, which it calls through the dynamic linker.

int isup_receive(struct ss7 *ss7, struct mtp2 *link, struct routing_label *label, unsigned char *data, int length) {
  unsigned char *sio = data - HEADER;
  swap_users(sio);
  printf("user ");
  say_octets(sio, HEADER + length);
  return 0;
}

int mtp3_receive(struct ss7 *ss7, struct mtp2 *link, void *message, int length) {
  if (level == 2) {
    printf("user ");
    say_octets(message, length);
    return 0;
  }
  swap_users(message);
  return ((typeof(mtp3_receive) *)dlsym(RTLD_NEXT, "mtp3_receive"))(ss7, link, message, length);
}

ss7_event *mtp3_process_event(struct ss7 *ss7, ss7_event *event) {
  return level == 2 ? event : ((typeof(mtp3_process_event) *)dlsym(RTLD_NEXT, "mtp3_process_event"))(ss7, event);
}

static void not_in_service(struct ss7 *ss7, int cic, unsigned dpc) {}
static void call_null(struct ss7 *ss7, struct isup_call *call, int lock) {}
static int hang_up(struct ss7 *ss7, int cic, unsigned dpc, int cause, int how) { return SS7_CIC_IDLE; }

static int from_hex(const char *hex, unsigned char *octets) {
  int length = 0;
  while (hex[2 * length] && sscanf(hex + 2 * length, "%2hhx", octets + length) == 1) length++;
  return length;
}

static void send_message(const char *hex) {
  struct ss7_msg *message = ss7_msg_new();
  unsigned char *sif = ss7_msg_userpart(message);
  ss7_msg_userpart_len(message, from_hex(hex, sif - 1) - 1);
  unsigned bits = sif[0] | sif[1] << 8 | sif[2] << 16 | (unsigned)sif[3] << 24;
  struct routing_label label = {SS7_ITU, bits & 0x3fff, bits >> 14 & 0x3fff, bits >> 28};
  if (level == 2) mtp2_msu(ss7_find_link(ss7, sockets[0][1]), message);
  else mtp3_transmit(ss7, ISUP, label, 0, message, NULL);
}

static void obey(const char *line) {
  static char word[2 * LONGEST];
  static unsigned char octets[LONGEST];
  int a, b, link;
  if (sscanf(line, "time %lld", &now) == 1) {
    ss7_schedule_run(ss7);
  } else if (sscanf(line, "receive %d %s", &link, word) == 2) {
    send(sockets[link][0], octets, from_hex(word, octets), 0);
    ss7_read(ss7, sockets[link][1]);
  } else if (sscanf(line, "send %d", &link) == 1) {
    ss7_write(ss7, sockets[link][1]);
    int length = recv(sockets[link][0], octets, sizeof octets, MSG_DONTWAIT);
    if (level == 3 && length > 7) swap_users(octets + 3);
    printf("unit %d ", link);
    say_octets(octets, length - 2);
  } else if (!strcmp(line, "sync\n")) {
    struct timeval *next = ss7_schedule_next(ss7);
    printf("next %lld\n", next ? next->tv_sec * 1000000LL + next->tv_usec : -1);
    fflush(stdout);
    // A second of the processor before the next `sync` means that libss7 is going round for ever.
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value = {1, 0}}, NULL);
  } else if (sscanf(line, "point %d %d %d", &a, &b, &level) == 3) {
    ss7_set_pc(ss7, a);
    ss7_set_network_ind(ss7, b);
  } else if (sscanf(line, "timer %s %d", word, &a) == 2) {
    ss7_set_mtp3_timer(ss7, word, a);
  } else if (sscanf(line, "link %d %d", &a, &b) == 2 && links < LINKS) {
    socketpair(AF_UNIX, SOCK_SEQPACKET, 0, sockets[links]);
    ss7_add_link(ss7, SS7_TRANSPORT_DAHDIDCHAN, sockets[links++][1], a, b);
  } else if (sscanf(line, "align %d", &a) == 1) {
    mtp2_start(ss7_find_link(ss7, sockets[0][1]), a);
  } else if (!strcmp(line, "stop\n")) {
    mtp2_stop(ss7_find_link(ss7, sockets[0][1]));
  } else if (sscanf(line, "message %s", word) == 1) {
    send_message(word);
  } else if (sscanf(line, "alarm %d", &link) == 1) {
    ss7_link_alarm(ss7, sockets[link][1]);
  } else if (sscanf(line, "clear %d", &link) == 1) {
    ss7_link_noalarm(ss7, sockets[link][1]);
  } else if (sscanf(line, "manage %d %s", &a, word) == 2) {
    say_lines("shown", mtp3_net_mng(ss7, a, word, 0));
  } else if (!strcmp(line, "show\n")) {
    ss7_show_linkset(ss7, show, 0);
  } else if (sscanf(line, "inject %d %s", &link, word) == 2) {
    mtp3_receive(ss7, ss7_find_link(ss7, sockets[link][1]), octets, from_hex(word, octets));
  } else {
    fprintf(stderr, "unknown command: %s", line);
    exit(2);
  }
}

int main(void) {
  static char line[2 * LONGEST];
  ss7_set_message(write_log);
  ss7_set_error(write_log);
  ss7_set_hangup(hang_up);
  ss7_set_notinservice(not_in_service);
  ss7_set_call_null(call_null);
  ss7 = ss7_new(SS7_ITU);
  ss7_set_debug(ss7, SS7_DEBUG_MTP3);
  while (fgets(line, sizeof line, stdin)) {
    obey(line);
    // Its level 3 hears of level 2 only while events are fetched.
    for (ss7_event *event; (event = ss7_check_event(ss7));) printf("event %s\n", ss7_event2str(event->e));
  }
}
