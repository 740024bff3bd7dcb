/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Big-endian reading and writing. Passing the end sets a flag that stays, and reads then give
 * zero, so a codec checks once, when it is done.
 */
#ifndef HC_BASE_WIRE_H
#define HC_BASE_WIRE_H

#include "hopcast-core.h"

/* A table is sent in messages of up to so many bytes, which IP then need not fragment. */
#define HC_MESSAGE_SPLIT_SIZE 1400

typedef struct hc_reader {
    const uint8_t *bytes;
    size_t left;
    bool failed;
} hc_reader;

typedef struct hc_writer {
    uint8_t *bytes;
    size_t capacity;
    size_t length;
    bool failed;
    uint8_t ttl; /* for the IP header of a message, where that is to be more than 1 */
} hc_writer;

#define HC_READER(start, length) ((hc_reader){.bytes = (start), .left = (length)})
#define HC_HEADER_READER(packet) HC_READER((packet)->header, (packet)->header_length)
#define HC_WRITER(array) ((hc_writer){.bytes = (array), .capacity = sizeof(array)})

/* The next `count` bytes, up to four; or zeros. Every neighbour reads each frame, so it is inline.
 */
static inline const uint8_t *hc_read_bytes(hc_reader *reader, size_t count)
{
    static const uint8_t zeros[sizeof(uint32_t)] = {0};
    if (reader->failed || reader->left < count) {
        reader->failed = true;
        return zeros;
    }
    reader->bytes += count;
    reader->left -= count;
    return reader->bytes - count;
}

static inline uint8_t hc_read_u8(hc_reader *reader)
{
    return *hc_read_bytes(reader, sizeof(uint8_t));
}

static inline uint16_t hc_read_u16(hc_reader *reader)
{
    const uint8_t *bytes = hc_read_bytes(reader, sizeof(uint16_t));
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static inline uint32_t hc_read_u32(hc_reader *reader)
{
    const uint8_t *bytes = hc_read_bytes(reader, sizeof(uint32_t));
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

static inline hc_addr hc_read_address(hc_reader *reader)
{
    return HC_FROM_IPV4(hc_read_u32(reader));
}

uint64_t hc_read_u64(hc_reader *reader);
/* A signed 32-bit multiple of `unit`. */
double hc_read_fixed(hc_reader *reader, double unit);
/* A reader of the next `length` bytes, which this one passes over. */
hc_reader hc_read_part(hc_reader *reader, size_t length);
/* Whether every read succeeded and nothing is left over. */
bool hc_reader_is_done(const hc_reader *reader);

void hc_write_u8(hc_writer *writer, uint8_t value);
void hc_write_u16(hc_writer *writer, uint16_t value);
void hc_write_u32(hc_writer *writer, uint32_t value);
void hc_write_u64(hc_writer *writer, uint64_t value);

static inline void hc_write_address(hc_writer *writer, hc_addr address)
{
    hc_write_u32(writer, HC_TO_IPV4(address));
}

/* The nearest signed 32-bit multiple of `unit`. */
void hc_write_fixed(hc_writer *writer, double value, double unit);

/* Overwrites the two bytes at `position`: for a length that is known only afterwards. */
void hc_rewrite_u16(hc_writer *writer, size_t position, uint16_t value);

/* The nearest integer within [0, UINT32_MAX]; NaN gives 0. */
uint32_t hc_saturate_u32(double value);

/* Whether sequence number `a` comes after `b`, across the wrap (RFC 1982). */
static inline bool hc_sequence_is_newer(uint16_t a, uint16_t b)
{
    uint16_t ahead = (uint16_t)(a - b);
    return ahead != 0 && ahead <= INT16_MAX;
}

#endif
