/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One Babel node, S, among puppets. A test says what the puppets send, byte for byte, and reads
 * what S sends, which reaches nobody. It serves one network at a time.
 */
#ifndef HC_HARNESS_BABEL_H
#define HC_HARNESS_BABEL_H

#include "unicast/babel/tlvs.h"
#include "watch.h"

/* They have the addresses 10.0.0.1 to 10.0.0.4. */
#define BABEL_PUPPETS "S A B C"
/* 192.168.1.1, which lies somewhere behind the puppets, and the router-id that it has. */
#define BABEL_FAR 0xc0a80101
#define BABEL_FAR_ID 7
#define BABEL_RETRACTED 0xffff

/* Starts the network, and runs it until S has its start-up behind it. */
void babel_begin(net *n);
/* Then gives S a perfect link to each puppet, whose Hellos are valid for ten minutes. */
void babel_begin_among_friends(net *n);

/* Bytes in hexadecimal, after printf: a whole packet, or the TLVs of its body. */
void babel_say_packet(net *n, const char *from, const char *format, ...);
void babel_say(net *n, const char *from, const char *format, ...);
/* About BABEL_FAR. The update has an interval of 16 s. */
void babel_advertise(net *n, const char *from, unsigned seqno, unsigned metric);
void babel_request(net *n, const char *from, unsigned seqno, unsigned hop_count);
/* Gives S a packet for this address. */
void babel_send_to(net *n, hc_addr address);
/* The name of S's next hop to this address, or "". */
const char *babel_way(net *n, hc_addr address);

/* What S has sent of one type of TLV. */
typedef struct babel_sent {
    size_t count;
    hc_babel_tlv last;
    const char *to;                            /* of the last: a name, or "all" */
    double first_time, last_time, longest_gap; /* s; the times are since babel_forget */
} babel_sent;

void babel_forget(net *n);
/* Only those about this address, unless it is HC_NO_ADDRESS. */
babel_sent babel_find(net *n, hc_babel_type type, hc_addr about);
/* Forgets, runs for so many seconds, and finds those about BABEL_FAR. */
babel_sent babel_await(net *n, double seconds, hc_babel_type type);
/* Whether a packet to this receiver has held these bytes. */
bool babel_has_sent(net *n, const char *to, const char *hexadecimal);
size_t babel_longest_packet(void);
/* Between two packets to all, in s. */
double babel_shortest_gap(void);

#endif
