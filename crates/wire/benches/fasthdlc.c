/* The work of hdlc.rs, done with DAHDI's fasthdlc.h and a table CRC. `cargo xtask bench` fetches that header. */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define FAST_HDLC_NEED_TABLES
#include <dahdi/fasthdlc.h>

enum { ROUNDS = 200, OCTETS_PER_ROUND = 192 << 10, GOOD_REMAINDER = 0xf0b8 };

static uint16_t crc_table[256];
static uint8_t units[OCTETS_PER_ROUND], line[OCTETS_PER_ROUND * 3];

static inline uint16_t crc_step(uint16_t crc, uint8_t octet) { return crc >> 8 ^ crc_table[(crc ^ octet) & 0xff]; }

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static inline uint8_t *drain(struct fasthdlc_state *state, uint8_t *out) {
    while (state->bits >= 8) *out++ = fasthdlc_tx_run_nocheck(state);
    return out;
}

static inline uint8_t *put(struct fasthdlc_state *state, uint8_t octet, uint8_t *out) {
    fasthdlc_tx_load_nocheck(state, octet);
    return drain(state, out);
}

static size_t encode(size_t len, size_t count) {
    struct fasthdlc_state state;
    uint8_t *out = line;
    fasthdlc_init(&state, FASTHDLC_MODE_64);
    fasthdlc_tx_frame_nocheck(&state);
    for (const uint8_t *unit = units; unit < units + count * len; unit += len) {
        uint16_t crc = 0xffff;
        for (size_t at = 0; at < len; at++) {
            crc = crc_step(crc, unit[at]);
            out = put(&state, unit[at], out);
        }
        out = put(&state, ~crc >> 8, put(&state, ~crc, out));
        fasthdlc_tx_frame_nocheck(&state);
        out = drain(&state, out);
    }
    /* Idle flags push the last frame through the decoder. */
    for (int flags = 0; flags < 3; flags++) {
        fasthdlc_tx_frame_nocheck(&state);
        out = drain(&state, out);
    }
    return out - line;
}

static size_t decode(size_t octets) {
    static volatile uint8_t frame[512];
    struct fasthdlc_state state;
    size_t good = 0, len = 0;
    uint16_t crc = 0xffff;
    fasthdlc_init(&state, FASTHDLC_MODE_64);
    for (size_t at = 0; at < octets; at++) {
        fasthdlc_rx_load_nocheck(&state, line[at]);
        do {
            int result = fasthdlc_rx_run(&state);
            if (result & RETURN_EMPTY_FLAG) break;
            if (result & (RETURN_COMPLETE_FLAG | RETURN_DISCARD_FLAG)) {
                good += result & RETURN_COMPLETE_FLAG && len >= 5 && crc == GOOD_REMAINDER;
                len = 0;
                crc = 0xffff;
            } else {
                frame[len++ % sizeof frame] = result;
                crc = crc_step(crc, result);
            }
        } while (state.bits > 16);
    }
    return good;
}

static void measure(const char *name, size_t len) {
    size_t count = OCTETS_PER_ROUND / len, octets = 0;
    uint32_t noise = 1;
    for (size_t at = 0; at < count * len; at++) {
        noise = noise * 1664525 + 1013904223;
        units[at] = len != 3 ? noise >> 24 : at % len == 2 ? 0 : 0x80 | at / len / 16;
    }
    double encoding = 1e9, decoding = 1e9;
    for (int round = 0; round < ROUNDS; round++) {
        double start = now();
        octets = encode(len, count);
        double middle = now();
        size_t good = decode(octets);
        double end = now();
        if (good + 1 < count) {
            fprintf(stderr, "%zu of %zu units came back\n", good, count);
            exit(1);
        }
        if (middle - start < encoding) encoding = middle - start;
        if (end - middle < decoding) decoding = end - middle;
    }
    printf("%s encode %.0f\n%s decode %.0f\n", name, octets / 1e6 / encoding, name, octets / 1e6 / decoding);
}

int main(void) {
    for (int octet = 0; octet < 256; octet++) {
        uint16_t crc = octet;
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0x8408 : 0);
        crc_table[octet] = crc;
    }
    fasthdlc_precalc();
    measure("FISU", 3);
    measure("MSU", 100);
    return 0;
}
