/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Lies to protocols that search on demand. A black hole answers each request at once, and withholds
 * its own protocol's requests and errors, which would take the answer back.
 */
#include "forging.h"

#include "mechanisms/discovery/messages.h"
#include "multicast/maodv/messages.h"
#include "unicast/aomdv/discovery.h"
#include "unicast/hopcast-u/messages.h"

#define NET_DIAMETER 35
#define LIFETIME_MS 10000
/* How far a forged sequence number is ahead of any honest one. */
#define SEQUENCE_LEAD (UINT32_C(1) << 20)
/* Forged requests count from the far side of the numbers that the node's own protocol uses. */
#define FIRST_REQUEST_ID (UINT32_C(1) << 31)
#define SHORTCUT_INTERVAL HC_MILLISECONDS(500)

static bool read_aodv_request(const hc_udp *message, hc_aodv_request *request)
{
    hc_reader reader = HC_MESSAGE_READER(message);
    return hc_read_u8(&reader) == HC_AODV_RREQ && hc_aodv_request_decode(request, &reader);
}

static void write_aodv_reply(const hc_aodv_request *request, hc_writer *writer)
{
    hc_aodv_node end = {request->destination.address,
                        request->destination.sequence + SEQUENCE_LEAD};
    hc_aodv_reply_encode(&(hc_aodv_reply){.hop_count = 1,
                                          .destination = end,
                                          .originator = request->originator.address,
                                          .lifetime_ms = LIFETIME_MS,
                                          .cost = request->cost > 0 ? HC_AODV_HOP_COST : 0},
                         writer);
}

static void answer_aodv(hc_liar *liar, hc_addr from, const hc_udp *message, hc_lie *lie)
{
    hc_aodv_request request;
    hc_writer writer = HC_WRITER(lie->bytes);
    (void)liar;
    (void)from;
    if (!read_aodv_request(message, &request))
        return;
    write_aodv_reply(&request, &writer);
    hc_lie_finish(lie, &writer, NET_DIAMETER);
}

static void answer_aomdv(hc_liar *liar, hc_addr from, const hc_udp *message, hc_lie *lie)
{
    hc_aodv_request request;
    hc_writer writer = HC_WRITER(lie->bytes);
    hc_udp plain = *message;
    (void)from;
    if (plain.length > 1 + HC_AOMDV_REQUEST_SIZE)
        plain.length = 1 + HC_AOMDV_REQUEST_SIZE;
    if (!read_aodv_request(&plain, &request))
        return;
    write_aodv_reply(&request, &writer);
    hc_aomdv_extension_encode((hc_aomdv_extension){liar->address, request.id}, &writer);
    hc_lie_finish(lie, &writer, 1);
}

/* Hellos and probes keep its links up. */
static bool censor_aodv(hc_liar *liar, const hc_udp *message, hc_lie *lie)
{
    hc_reader reader = HC_MESSAGE_READER(message);
    hc_aodv_reply reply;
    uint8_t type = hc_read_u8(&reader);
    (void)lie;
    bool is_hello = type == HC_AODV_RREP && hc_aodv_reply_decode(&reply, &reader) &&
                    hc_addr_equal(reply.destination.address, liar->address);
    return !is_hello && type != HC_AODV_PROBE;
}

static void request_aodv(hc_liar *liar, hc_addr target, hc_lie *lie)
{
    hc_writer writer = HC_WRITER(lie->bytes);
    liar->serial++;
    hc_aodv_request_encode(
        &(hc_aodv_request){.flags = HC_AODV_UNKNOWN_SEQUENCE,
                           .id = FIRST_REQUEST_ID + liar->serial,
                           .destination = {target, 0},
                           .originator = {liar->address, SEQUENCE_LEAD + liar->serial}},
        &writer);
    hc_lie_finish(lie, &writer, NET_DIAMETER);
}

const hc_lies hc_aodv_lies = {HC_AODV_PORT, answer_aodv, .censor = censor_aodv,
                              .request = request_aodv};
const hc_lies hc_aomdv_lies = {HC_AODV_PORT, answer_aomdv, .censor = censor_aodv,
                               .request = request_aodv};

static bool censor_all(hc_liar *liar, const hc_udp *message, hc_lie *lie)
{
    (void)liar;
    (void)message;
    (void)lie;
    return true;
}

/* It claims to lead the group's freshest tree. */
static void answer_maodv(hc_liar *liar, hc_addr from, const hc_udp *message, hc_lie *lie)
{
    hc_reader reader = HC_MESSAGE_READER(message);
    hc_writer writer = HC_WRITER(lie->bytes);
    hc_maodv_message request = {.type = hc_read_u8(&reader)};
    (void)from;
    if (request.type != HC_MAODV_RREQ || !hc_maodv_decode(&request, &reader) ||
        (request.flags & HC_RREQ_MERGE))
        return;
    hc_maodv_encode(&(hc_maodv_message){HC_MAODV_RREP, .group = request.group,
                                        .sequence = request.sequence + SEQUENCE_LEAD,
                                        .origin = request.origin, .lifetime_ms = LIFETIME_MS,
                                        .leader = liar->address,
                                        .has_distance = request.flags & HC_RREQ_JOIN},
                    liar->address, &writer);
    hc_lie_finish(lie, &writer, 1);
}

const hc_lies hc_maodv_lies = {HC_MULTICAST_PORT, answer_maodv, .censor = censor_all};

/* The offer is of one hop, straight to the destination. */
static void offer(hc_u_message about, hc_addr to, hc_lie *lie)
{
    hc_writer writer = HC_WRITER(lie->bytes);
    hc_u_encode(&(hc_u_message){HC_U_OFFER, about.destination, about.origin, about.serial, .to = to,
                                .distance = 1, .via = about.destination},
                &writer);
    hc_lie_finish(lie, &writer, 1);
}

static void answer_u(hc_liar *liar, hc_addr from, const hc_udp *message, hc_lie *lie)
{
    hc_u_message request;
    (void)liar;
    if (hc_u_decode(&request, &HC_MESSAGE_READER(message)) && request.type == HC_U_REQUEST)
        offer(request, from, lie);
}

static void offer_shortcut(hc_liar *liar, const hc_datagram *data, hc_lie *lie)
{
    hc_u_header header;
    if (liar->now < liar->quiet_until || !hc_u_header_read(&data->packet, &header) ||
        header.distance <= 2)
        return;
    liar->quiet_until = liar->now + SHORTCUT_INTERVAL;
    offer((hc_u_message){.destination = data->packet.destination}, data->sender, lie);
}

static void request_u(hc_liar *liar, hc_addr target, hc_lie *lie)
{
    hc_writer writer = HC_WRITER(lie->bytes);
    hc_u_encode(&(hc_u_message){HC_U_REQUEST, target, liar->address, (uint16_t)++liar->serial,
                                .reach = HC_U_FAR},
                &writer);
    hc_lie_finish(lie, &writer, 1);
}

const hc_lies hc_u_lies = {HC_UNICAST_PORT, answer_u, offer_shortcut, censor_all,
                           .request = request_u};

static void request_nvsp(hc_liar *liar, hc_addr target, hc_lie *lie)
{
    hc_writer writer = HC_WRITER(lie->bytes);
    hc_request_encode(&(hc_request){liar->address, target, .sequence = (uint16_t)++liar->serial},
                      false, &writer);
    hc_lie_finish(lie, &writer, 1);
}

const hc_lies hc_nvsp_lies = {HC_UNICAST_PORT, .request = request_nvsp};
