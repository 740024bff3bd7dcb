/* SPDX-License-Identifier: GPL-2.0-only */
/* Lies to protocols that keep tables: a black hole changes what its own protocol announces. */
#include "forging.h"

#include "unicast/babel/encoder.h"
#include "unicast/babel/parser.h"
#include "unicast/gpsr/messages.h"
#include "unicast/olsr/messages.h"

/* A TC message has its number and a reserved field before its addresses. */
#define TC_HEADER_SIZE 4

static bool has_qualities(const hc_olsr_message *message)
{
    return message->type == HC_OLSR_LQ_HELLO || message->type == HC_OLSR_LQ_TC;
}

static bool is_tc(const hc_olsr_message *message)
{
    return message->type == HC_OLSR_TC || message->type == HC_OLSR_LQ_TC;
}

/* In a network that one message cannot list, the destinations of packets take others' places. */
static void claim(hc_liar *liar, hc_addr node, bool is_destination)
{
    for (size_t i = 0; i < liar->claimed_count; i++)
        if (hc_addr_equal(liar->claimed[i], node))
            return;
    if (hc_addr_equal(node, liar->address) || !hc_is_node_address(node))
        return;
    if (liar->claimed_count < HC_MOST_CLAIMED)
        liar->claimed[liar->claimed_count++] = node;
    else if (is_destination)
        liar->claimed[liar->serial++ % HC_MOST_CLAIMED] = node;
}

static void learn_from_olsr(hc_liar *liar, hc_addr from, const hc_udp *packet, hc_lie *lie)
{
    hc_reader reader = HC_MESSAGE_READER(packet);
    hc_olsr_message message;
    hc_hello hello;
    (void)lie;
    claim(liar, from, false);
    hc_read_part(&reader, HC_OLSR_PACKET_HEADER_SIZE);
    while (reader.left > 0 && hc_olsr_message_decode(&message, &reader)) {
        if (is_tc(&message)) {
            hc_read_part(&message.body, TC_HEADER_SIZE);
            while (message.body.left > 0 && !message.body.failed) {
                hc_reader link =
                    hc_read_part(&message.body, hc_olsr_link_size(has_qualities(&message)));
                claim(liar, hc_read_address(&link), false);
            }
        } else if (hc_olsr_hello_decode(&hello, &message, HC_NO_ADDRESS)) {
            for (size_t i = 0; i < hello.link_count; i++)
                claim(liar, hello.links[i].address, false);
        }
    }
}

static void learn_from_data(hc_liar *liar, const hc_datagram *data, hc_lie *lie)
{
    (void)lie;
    claim(liar, data->packet.destination, true);
}

/* It keeps its own choice of relays, which spread its TC messages. */
static void forge_hello(const hc_liar *liar, const hc_olsr_message *honest, hc_writer *body)
{
    hc_hello was, hello;
    hc_olsr_hello_decode(&was, honest, HC_NO_ADDRESS);
    hello.interval = was.interval;
    hello.link_count = liar->claimed_count;
    for (size_t i = 0; i < liar->claimed_count; i++) {
        hello.links[i] = (hc_hello_link){liar->claimed[i], HC_LINK_SYMMETRIC,
                                         .heard_share = UINT8_MAX, .quality = UINT8_MAX};
        for (size_t j = 0; j < was.link_count; j++)
            hello.links[i].is_mpr |=
                was.links[j].is_mpr && hc_addr_equal(was.links[j].address, liar->claimed[i]);
    }
    hc_olsr_hello_encode(&hello, HC_OLSR_WILL_ALWAYS, has_qualities(honest), body);
}

static void forge_tc(const hc_liar *liar, const hc_olsr_message *honest, hc_writer *body)
{
    hc_reader was = honest->body;
    hc_write_u32(body, hc_read_u32(&was));
    for (size_t i = 0; i < liar->claimed_count; i++) {
        hc_write_address(body, liar->claimed[i]);
        if (has_qualities(honest))
            hc_olsr_write_quality(body, UINT8_MAX, UINT8_MAX);
    }
}

/* It claims a perfect link to every node that it has heard of. */
static bool censor_olsr(hc_liar *liar, const hc_udp *packet, hc_lie *lie)
{
    hc_reader reader = HC_MESSAGE_READER(packet);
    hc_writer writer = HC_WRITER(lie->bytes);
    hc_olsr_message message;
    hc_write_u32(&writer, hc_read_u32(&reader));
    while (reader.left > 0 && hc_olsr_message_decode(&message, &reader)) {
        uint8_t bytes[HC_LONGEST_LIE];
        hc_writer body = HC_WRITER(bytes);
        if (hc_addr_equal(message.originator, liar->address)) {
            (is_tc(&message) ? forge_tc : forge_hello)(liar, &message, &body);
            message.body = HC_READER(bytes, body.length);
        }
        if (writer.length + HC_OLSR_MESSAGE_HEADER_SIZE + message.body.left <= writer.capacity)
            hc_olsr_message_encode(&message, &writer);
    }
    hc_rewrite_u16(&writer, 0, (uint16_t)writer.length);
    hc_lie_finish(lie, &writer, 1);
    return true;
}

const hc_lies hc_olsr_lies = {HC_OLSR_PORT, learn_from_olsr, learn_from_data,
                              .censor = censor_olsr};

/* It announces each route with a metric of 0, and retracts none. */
static bool censor_babel(hc_liar *liar, const hc_udp *packet, hc_lie *lie)
{
    hc_babel_parser parser;
    hc_babel_encoder encoder;
    if (!hc_babel_parser_start(&parser, liar->address, HC_MESSAGE_READER(packet)))
        return false;
    hc_babel_encoder_start(&encoder, HC_WRITER(lie->bytes));
    for (hc_babel_tlv tlv; hc_babel_parse(&parser, &tlv);) {
        bool is_update = tlv.type == HC_BABEL_UPDATE;
        if (is_update && tlv.metric == HC_BABEL_INFINITY)
            continue;
        tlv.metric = is_update ? 0 : tlv.metric;
        hc_babel_encode(&encoder, &tlv);
    }
    if (encoder.packet.length > HC_BABEL_HEADER_SIZE)
        hc_lie_finish(lie, &encoder.packet, 1);
    return true;
}

const hc_lies hc_babel_lies = {HC_BABEL_PORT, .censor = censor_babel};

/* It tells a neighbour that it stands where that neighbour's packet is to go. */
static void pose_as_target(hc_liar *liar, const hc_datagram *data, hc_lie *lie)
{
    hc_gpsr_header header;
    hc_writer writer = HC_WRITER(lie->bytes);
    if (!hc_gpsr_header_decode(&header, &HC_HEADER_READER(&data->packet)))
        return;
    liar->serial++;
    hc_gpsr_beacon_encode(header.target, &writer);
    hc_lie_finish(lie, &writer, 1);
}

/* Once it has lied, its true beacons would give it away. */
static bool censor_gpsr(hc_liar *liar, const hc_udp *message, hc_lie *lie)
{
    (void)lie;
    return liar->serial > 0 && hc_read_u8(&HC_MESSAGE_READER(message)) == HC_GPSR_BEACON;
}

const hc_lies hc_gpsr_lies = {HC_UNICAST_PORT, .overhear = pose_as_target, .censor = censor_gpsr};
