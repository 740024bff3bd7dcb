/* SPDX-License-Identifier: GPL-2.0-only */
/* OLSR's packets and messages (3.3, 6.1, 9.1). */
#ifndef HC_OLSR_MESSAGES_H
#define HC_OLSR_MESSAGES_H

#include "mechanisms/nhdp/hello.h"

#define HC_OLSR_PACKET_HEADER_SIZE 4
#define HC_OLSR_MESSAGE_HEADER_SIZE (8 + HC_ADDRESS_SIZE)
#define HC_OLSR_QUALITY_SIZE 4
#define HC_OLSR_WILL_ALWAYS 7

enum {
    HC_OLSR_HELLO = 1,
    HC_OLSR_TC = 2,
    /* As olsrd has them: each address is followed by the shares that arrive, in and out. */
    HC_OLSR_LQ_HELLO = 201,
    HC_OLSR_LQ_TC = 202
};

typedef struct hc_olsr_message {
    uint8_t type;
    uint8_t validity_code;
    hc_addr originator;
    uint8_t ttl, hop_count;
    uint16_t sequence;
    hc_reader body;
} hc_olsr_message;

/* Rounded up, to between 1/16 s and about an hour (18.3). */
uint8_t hc_olsr_encode_time(hc_time time);
hc_time hc_olsr_decode_time(uint8_t code);

/* Of an address in a HELLO or a TC message, with what follows it. */
size_t hc_olsr_link_size(bool has_qualities);
/* A quality is the share that would arrive each way on an even link of this cost, of 255. */
uint8_t hc_olsr_encode_cost(double cost);
double hc_olsr_decode_cost(uint8_t quality);
/* The share out is written so that the two shares give the quality. */
void hc_olsr_write_quality(hc_writer *body, uint8_t heard_share, uint8_t quality);
uint8_t hc_olsr_read_quality(hc_reader *body, uint8_t *heard_share);

void hc_olsr_message_encode(const hc_olsr_message *message, hc_writer *writer);
bool hc_olsr_message_decode(hc_olsr_message *message, hc_reader *packet);

void hc_olsr_hello_encode(const hc_hello *hello, uint32_t willingness, bool has_qualities,
                          hc_writer *body);
/* `self` is the receiver, whose own link is read by its link type, and not its neighbour type. */
bool hc_olsr_hello_decode(hc_hello *hello, const hc_olsr_message *message, hc_addr self);

#endif
