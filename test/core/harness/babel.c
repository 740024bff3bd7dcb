/* SPDX-License-Identifier: GPL-2.0-only */
#include "babel.h"

#include "state.h"
#include "unicast/babel/parser.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_PACKETS 512
#define LONGEST_TEXT 512
/* After so many, the first guess at a link no longer shows in its cost. */
#define FRIENDLY_HELLOS 400

typedef struct packet {
    hc_time time;
    hc_addr to;
    size_t length;
    uint8_t bytes[HC_MESSAGE_SPLIT_SIZE];
} packet;

static packet packets[MOST_PACKETS];
static size_t packet_count;
static hc_time forgotten;

static void record(void *context, hc_addr to, const uint8_t *bytes, size_t length)
{
    assert_true(packet_count < MOST_PACKETS);
    packet *sent = &packets[packet_count++];
    *sent = (packet){((station *)context)->net->now, to, length, {0}};
    memcpy(sent->bytes, bytes, length);
}

void babel_forget(net *n)
{
    packet_count = 0;
    forgotten = n->now;
}

void babel_begin(net *n)
{
    static hc_host host;
    host = net_host;
    host.send_control = record;
    net_start(n);
    net_station(n, "S")->node->host = &host;
    babel_forget(n);
    watch_run(n, 15);
}

void babel_begin_among_friends(net *n)
{
    babel_begin(n);
    for (size_t i = 1; i < n->station_count; i++) {
        for (unsigned seqno = 0; seqno < FRIENDLY_HELLOS; seqno++)
            babel_say(n, net_name(n, i), "04 06 0000 %04x ea60", seqno);
        babel_say(n, net_name(n, i), "05 06 00 00 0100 ea60");
    }
    watch_run(n, 5);
    babel_forget(n);
}

static void write_hexadecimal(hc_writer *writer, const char *text)
{
    for (text += strspn(text, " "); *text; text += 2 + strspn(text + 2, " "))
        hc_write_u8(writer, (uint8_t)strtoul((char[]){text[0], text[1], 0}, NULL, 16));
}

static void inject(net *n, const char *from, bool needs_header, const char *format, va_list values)
{
    char text[LONGEST_TEXT];
    uint8_t bytes[LONGEST_TEXT];
    hc_writer writer = HC_WRITER(bytes);
    vsnprintf(text, sizeof text, format, values);
    write_hexadecimal(&writer, needs_header ? "2a 02 0000" : "");
    write_hexadecimal(&writer, text);
    if (needs_header)
        hc_rewrite_u16(&writer, 2, (uint16_t)(writer.length - 4));
    hc_node_advance(net_station(n, "S")->node, n->now);
    net_quality(net_station(n, "S"), net_address(n, from))->heard = n->now;
    net_inject(n, from, "S", bytes, writer.length);
}

void babel_say_packet(net *n, const char *from, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    inject(n, from, false, format, values);
    va_end(values);
}

void babel_say(net *n, const char *from, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    inject(n, from, true, format, values);
    va_end(values);
}

void babel_advertise(net *n, const char *from, unsigned seqno, unsigned metric)
{
    babel_say(n, from, "06 0a 0000 %016x  08 0e 01 00 20 00 0640 %04x %04x %08x", BABEL_FAR_ID,
              seqno, metric, BABEL_FAR);
}

void babel_request(net *n, const char *from, unsigned seqno, unsigned hop_count)
{
    babel_say(n, from, "0a 12 01 20 %04x %02x 00 %016x %08x", seqno, hop_count, BABEL_FAR_ID,
              BABEL_FAR);
}

void babel_send_to(net *n, hc_addr address)
{
    station *s = net_station(n, "S");
    hc_node_originate(s->node, n->now,
                      &(hc_packet){net_new_handle(s, 0, NULL), s->address, address, .ttl = 64});
}

static const char *name_of(net *n, hc_addr address)
{
    if (address == HC_NO_ADDRESS || address == HC_BROADCAST)
        return address == HC_BROADCAST ? "all" : "";
    return net_name(n, address - net_address(n, "S"));
}

const char *babel_way(net *n, hc_addr address)
{
    return name_of(n, hc_node_next_hop(net_station(n, "S")->node, n->now, address));
}

static void note(net *n, babel_sent *found, const packet *sent, const hc_babel_tlv *tlv)
{
    double time = (double)(sent->time - forgotten) / 1e9;
    if (found->count++ == 0)
        found->first_time = time;
    else
        found->longest_gap = fmax(found->longest_gap, time - found->last_time);
    found->last_time = time;
    found->last = *tlv;
    found->to = name_of(n, sent->to);
}

babel_sent babel_find(net *n, hc_babel_type type, hc_addr about)
{
    babel_sent found = {.to = ""};
    for (const packet *sent = packets; sent < packets + packet_count; sent++) {
        hc_babel_parser parser;
        assert_true(hc_babel_parser_start(&parser, net_address(n, "S"),
                                          HC_READER(sent->bytes, sent->length)));
        for (hc_babel_tlv tlv; hc_babel_parse(&parser, &tlv);)
            if (tlv.type == type && (about == HC_NO_ADDRESS || tlv.prefix.address == about))
                note(n, &found, sent, &tlv);
    }
    return found;
}

babel_sent babel_await(net *n, double seconds, hc_babel_type type)
{
    babel_forget(n);
    watch_run(n, seconds);
    return babel_find(n, type, BABEL_FAR);
}

bool babel_has_sent(net *n, const char *to, const char *hexadecimal)
{
    uint8_t bytes[LONGEST_TEXT];
    hc_writer wanted = HC_WRITER(bytes);
    write_hexadecimal(&wanted, hexadecimal);
    for (const packet *sent = packets; sent < packets + packet_count; sent++)
        for (size_t at = 0; at + wanted.length <= sent->length; at++)
            if (memcmp(sent->bytes + at, bytes, wanted.length) == 0 &&
                strcmp(name_of(n, sent->to), to) == 0)
                return true;
    return false;
}

size_t babel_longest_packet(void)
{
    size_t longest = 0;
    for (size_t i = 0; i < packet_count; i++)
        longest = packets[i].length > longest ? packets[i].length : longest;
    return longest;
}

double babel_shortest_gap(void)
{
    double shortest = INFINITY, last = -INFINITY;
    for (const packet *sent = packets; sent < packets + packet_count; sent++) {
        if (sent->to != HC_BROADCAST)
            continue;
        shortest = fmin(shortest, (double)sent->time / 1e9 - last);
        last = (double)sent->time / 1e9;
    }
    return shortest;
}
