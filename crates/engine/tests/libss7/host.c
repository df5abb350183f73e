// Runs libss7 on virtual time, for the tests of docs/interop.md. It is a process of its own, and
// no part of the lab.
//
// It takes a command a line. Only `send` and `sync` are answered.
//
//   point CODE NI LEVEL    begin. At level 2 this host stands in for libss7's own level 3
//   timer NAME MS          set a timer of level 3
//   link SLC ADJACENT      add a link. Links are numbered from 0 in this order
//   time MICROSECONDS      move the clock, and run the timers that are due
//   receive LINK HEX       a unit, with two octets for the FCS
//   send LINK              answers with the next unit
//   sync                   answers with the time of the next timer, or -1
//   message HEX            an SIO and a SIF to send
//   align EMERGENCY | stop                        at level 2, for link 0
//   alarm LINK | clear LINK | manage SLC WORD     at level 3. `clear` starts a link

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>

#include <libss7.h>

// The library exports these, but its header does not declare them.
struct ss7_msg;
struct routing_label { unsigned type, dpc, opc; unsigned char sls; };
int mtp3_transmit(struct ss7 *ss7, unsigned char user, struct routing_label label, int priority, struct ss7_msg *message, struct mtp2 *link);
struct mtp2 *ss7_find_link(struct ss7 *ss7, int fd);
int mtp2_start(struct mtp2 *link, int emergency);
int mtp2_stop(struct mtp2 *link);
int mtp2_msu(struct mtp2 *link, struct ss7_msg *message);
struct ss7_msg *ss7_msg_new(void);
unsigned char *ss7_msg_userpart(struct ss7_msg *message);
void ss7_msg_userpart_len(struct ss7_msg *message, int length);

enum { LINKS = 8, LONGEST = 8192, ISUP = 5, TEST_USER = 8 };

static long long now;
static struct ss7 *ss7;
// Ours and the library's end of each link.
static int sockets[LINKS][2], links, level;

int gettimeofday(struct timeval *restrict time, void *restrict zone) {
  *time = (struct timeval){now / 1000000, now % 1000000};
  return 0;
}

static void say(struct ss7 *ss7, char *text) {
  if (getenv("SS7LAB_LIBSS7_LOG")) fprintf(stderr, "libss7 at %.3f: %s", now / 1e6, text);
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
    // It routes nothing but ISUP, so test messages pass for that until they leave.
    if (length > 7 && (octets[3] & 15) == ISUP) octets[3] += TEST_USER - ISUP;
    for (int at = 0; at < length; at++) printf("%02x", octets[at]);
    printf("\n");
  } else if (!strcmp(line, "sync\n")) {
    struct timeval *next = ss7_schedule_next(ss7);
    printf("%lld\n", next ? next->tv_sec * 1000000LL + next->tv_usec : -1);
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
    mtp3_net_mng(ss7, a, word, 0);
  } else {
    fprintf(stderr, "unknown command: %s", line);
    exit(2);
  }
}

int main(void) {
  static char line[2 * LONGEST];
  ss7_set_message(say);
  ss7_set_error(say);
  ss7_set_hangup(hang_up);
  ss7_set_notinservice(not_in_service);
  ss7_set_call_null(call_null);
  ss7 = ss7_new(SS7_ITU);
  while (fgets(line, sizeof line, stdin)) {
    obey(line);
    // Its level 3 hears of level 2 only while events are fetched.
    while (level == 3 && ss7_check_event(ss7)) {}
  }
}
