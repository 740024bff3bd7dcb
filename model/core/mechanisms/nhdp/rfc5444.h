/* SPDX-License-Identifier: GPL-2.0-only */
/* The packet format of RFC 5444, for IPv4 addresses, and the time values of RFC 5497. */
#ifndef HC_NHDP_RFC5444_H
#define HC_NHDP_RFC5444_H

#include "base/wire.h"

#define HC_BLOCK_MAX_ADDRESSES UINT8_MAX

typedef struct hc_manet_message {
    uint8_t type;
    uint8_t address_length;
    uint8_t hop_limit; /* 1 if the header has none */
    uint8_t hop_count; /* 0 if the header has none */
    hc_reader tlvs;
    hc_reader blocks; /* address blocks, each with its TLVs */
} hc_manet_message;

typedef struct hc_address_block {
    size_t count;
    hc_addr addresses[HC_BLOCK_MAX_ADDRESSES];
    hc_reader tlvs;
} hc_address_block;

typedef struct hc_tlv {
    uint8_t type;
    uint8_t extension;
    size_t first, last; /* the addresses that it concerns */
    bool is_multivalue;
    const uint8_t *value;
    size_t length;
} hc_tlv;

/*
 * Each of these reads the next item. False if it is malformed. The messages after a malformed one
 * can still be read, unless `packet` has failed.
 */
bool hc_manet_read_packet_header(hc_reader *packet);
bool hc_manet_read_message(hc_reader *packet, hc_manet_message *message);
bool hc_manet_read_block(hc_reader *blocks, hc_address_block *block);
/* `address_count` is 0 for the TLVs of a message. */
bool hc_manet_read_tlv(hc_reader *tlvs, size_t address_count, hc_tlv *tlv);

/* The value for one address of its range, if that is a single byte; otherwise `otherwise`. */
uint8_t hc_tlv_byte(const hc_tlv *tlv, size_t index, uint8_t otherwise);
/* The same for a value of any length, where no byte counts as 0 (RFC 7188, 4.2). */
uint8_t hc_tlv_first_byte(const hc_tlv *tlv, size_t index);
/* A message's time for a node so many hops from its originator. False if it is malformed. */
bool hc_tlv_time(const hc_tlv *tlv, uint8_t hop_count, hc_time *time);

/* Starts a packet of one message that has no optional header field. Returns its position. */
size_t hc_manet_begin_message(hc_writer *writer, uint8_t type);
void hc_manet_end_message(hc_writer *writer, size_t position);
size_t hc_manet_begin_tlvs(hc_writer *writer);
void hc_manet_end_tlvs(hc_writer *writer, size_t position);
void hc_manet_write_block(hc_writer *writer, const hc_addr *addresses, size_t count);
/* A TLV of one byte, or with a byte for each of a block's `count` addresses. */
void hc_manet_write_tlv(hc_writer *writer, uint8_t type, uint8_t extension, const uint8_t *values,
                        size_t count);

/* The code of the shortest time that is no shorter than this one. */
uint8_t hc_manet_encode_time(hc_time time);
hc_time hc_manet_decode_time(uint8_t code);

#endif
