/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/olsr/sending.h"

#include "base/rules.h"
#include "unicast/olsr/costs.h"

#define HASTE_DIVISOR 4
#define HASTE_JITTER HC_MILLISECONDS(20)
/* olsrd's borders, which say that the message is not one of several. */
#define WHOLE_SET 0xffff
#define HEADERS_SIZE (HC_OLSR_PACKET_HEADER_SIZE + HC_OLSR_MESSAGE_HEADER_SIZE)
/* For the body of the node's own longest HELLO or TC message. */
#define BODY_ROOM (64 + (HC_ADDRESS_SIZE + HC_OLSR_QUALITY_SIZE) * HC_HELLO_MAX_LINKS)

/* The packet's messages are written already, behind the room for its header. */
static void send_packet(hc_olsr *olsr, hc_writer packet)
{
    hc_rewrite_u16(&packet, 0, (uint16_t)packet.length);
    hc_rewrite_u16(&packet, sizeof(uint16_t), ++olsr->packet_sequence);
    hc_node_send(olsr->node, HC_BROADCAST, &packet);
}

static hc_writer waiting_packet(hc_olsr *olsr)
{
    hc_writer packet = HC_WRITER(olsr->packet);
    packet.length = olsr->packet_length;
    return packet;
}

static void flush(void *context)
{
    hc_olsr *olsr = context;
    hc_writer packet = waiting_packet(olsr);
    olsr->packet_length = HC_OLSR_PACKET_HEADER_SIZE;
    hc_timer_cancel(&olsr->flush);
    if (packet.length > HC_OLSR_PACKET_HEADER_SIZE)
        send_packet(olsr, packet);
}

/* IP may have to fragment it. */
static void send_alone(hc_olsr *olsr, const hc_olsr_message *message)
{
    size_t size = HEADERS_SIZE + message->body.left;
    hc_writer packet = {.bytes = hc_node_allocate(olsr->node, size),
                        .capacity = size,
                        .length = HC_OLSR_PACKET_HEADER_SIZE};
    if (!packet.bytes)
        return;
    hc_olsr_message_encode(message, &packet);
    send_packet(olsr, packet);
    hc_node_release(olsr->node, packet.bytes);
}

static void append(hc_olsr *olsr, const hc_olsr_message *message)
{
    if (olsr->packet_length + HC_OLSR_MESSAGE_HEADER_SIZE + message->body.left >
        sizeof olsr->packet)
        flush(olsr);
    if (HEADERS_SIZE + message->body.left > sizeof olsr->packet) {
        send_alone(olsr, message);
        return;
    }
    hc_writer packet = waiting_packet(olsr);
    hc_olsr_message_encode(message, &packet);
    olsr->packet_length = packet.length;
}

void hc_olsr_relay(hc_olsr *olsr, hc_olsr_message message)
{
    message.ttl--;
    message.hop_count++;
    append(olsr, &message);
    if (!hc_timer_is_armed(&olsr->flush))
        hc_timer_arm(&olsr->flush,
                     olsr->node->now + hc_node_jitter(olsr->node, olsr->config.max_jitter));
}

static void originate(hc_olsr *olsr, uint8_t type, hc_time validity, const hc_writer *body)
{
    append(olsr, &(hc_olsr_message){.type = type,
                                    .validity_code = hc_olsr_encode_time(validity),
                                    .originator = olsr->node->address,
                                    .ttl = type == hc_olsr_hello_type(olsr) ? 1 : UINT8_MAX,
                                    .sequence = ++olsr->message_sequence,
                                    .body = HC_READER(body->bytes, body->length)});
    flush(olsr);
}

/* A link that expires has no timer, so it is noticed with the next HELLO (9.3). */
static bool has_lost_a_selector(const hc_olsr *olsr)
{
    for (size_t i = 0; i < olsr->advertised_count; i++)
        if (!hc_neighbourhood_find(&olsr->hood, olsr->advertised[i]))
            return true;
    return false;
}

static void send_hello(void *context)
{
    hc_olsr *olsr = context;
    hc_hello hello;
    uint8_t bytes[BODY_ROOM];
    hc_writer body = HC_WRITER(bytes);
    uint32_t willingness =
        hc_willingness(olsr->node, HC_OLSR_WILL_ALWAYS, olsr->config.willingness);
    olsr->hood.self.priority = hc_olsr_priority(willingness);
    hc_neighbourhood_compose(&olsr->hood, &hello);
    bool has_news = olsr->weighs_links && (hc_olsr_review_costs(olsr, false) ||
                                           hc_proactive_is_starting(&olsr->proactive));
    if (olsr->weighs_links)
        hc_olsr_weigh_hello(olsr, &hello);
    hc_olsr_hello_encode(&hello, willingness, olsr->weighs_links, &body);
    originate(olsr, hc_olsr_hello_type(olsr), hello.validity, &body);
    olsr->hello.last_sent = olsr->node->now;
    hc_time due = olsr->node->now + hc_node_early_period(olsr->node, hello.interval);
    bool is_starting = hc_proactive_is_starting(&olsr->proactive);
    if (is_starting)
        hc_proactive_arm_next(&olsr->proactive, &olsr->hello.timer, hello.interval);
    if (!is_starting || due < olsr->hello.timer.deadline)
        hc_timer_arm(&olsr->hello.timer, due);
    if (has_news || has_lost_a_selector(olsr))
        hc_olsr_hasten(olsr, &olsr->tc, olsr->config.tc_interval);
}

/* The advertised set is the node's selectors, all its neighbours (15.1), or all links with their
 * costs. Its number rises with each change. */
static void advertise(hc_olsr *olsr)
{
    size_t count = 0;
    bool has_changed = olsr->weighs_links && hc_olsr_review_costs(olsr, true);
    for (hc_neighbour *n = hc_neighbourhood_first(&olsr->hood); n; n = hc_neighbour_next(n)) {
        if (olsr->weighs_links ? n->peer.quality > 0
                               : n->is_selector || olsr->config.advertises_all) {
            has_changed |= !hc_addr_equal(olsr->advertised[count], n->peer.address);
            olsr->advertised[count++] = n->peer.address;
        }
    }
    olsr->ansn = (uint16_t)(olsr->ansn + (has_changed || count != olsr->advertised_count));
    olsr->advertised_count = count;
}

/* Empty ones are sent for as long as an earlier one may still count. */
static void send_tc(void *context)
{
    hc_olsr *olsr = context;
    hc_node *node = olsr->node;
    hc_time validity = olsr->hood.config.hold_intervals * olsr->config.tc_interval;
    hc_time interval = olsr->config.tc_interval, quarter = interval / HASTE_DIVISOR;
    hc_time most_jitter = olsr->config.max_jitter < quarter ? olsr->config.max_jitter : quarter;
    hc_timer_arm(&olsr->tc.timer, node->now + interval - hc_node_jitter(node, most_jitter));
    advertise(olsr);
    if (olsr->advertised_count > 0)
        olsr->advertised_until = node->now + validity;
    if (node->now >= olsr->advertised_until)
        return;
    uint8_t bytes[BODY_ROOM];
    hc_writer body = HC_WRITER(bytes);
    hc_write_u16(&body, olsr->ansn);
    hc_write_u16(&body, olsr->weighs_links ? WHOLE_SET : 0);
    for (size_t i = 0; i < olsr->advertised_count; i++) {
        hc_write_address(&body, olsr->advertised[i]);
        if (olsr->weighs_links) {
            uint8_t quality = hc_neighbourhood_find(&olsr->hood, olsr->advertised[i])->peer.quality;
            hc_olsr_write_quality(&body, quality, quality);
        }
    }
    originate(olsr, hc_olsr_tc_type(olsr), validity, &body);
    olsr->tc.last_sent = node->now;
}

void hc_olsr_hasten(hc_olsr *olsr, hc_olsr_periodic *periodic, hc_time interval)
{
    hc_time earliest = periodic->last_sent + interval / HASTE_DIVISOR;
    hc_time now = olsr->node->now;
    hc_time due = (earliest > now ? earliest : now) + hc_node_jitter(olsr->node, HASTE_JITTER);
    if (due < periodic->timer.deadline)
        hc_timer_arm(&periodic->timer, due);
}

void hc_olsr_note_costs(hc_olsr *olsr)
{
    if (hc_olsr_review_costs(olsr, false))
        hc_olsr_hasten(olsr, &olsr->tc, olsr->config.tc_interval);
}

void hc_olsr_sending_start(hc_olsr *olsr)
{
    hc_node *node = olsr->node;
    olsr->packet_length = HC_OLSR_PACKET_HEADER_SIZE;
    olsr->message_sequence = olsr->packet_sequence = hc_node_first_sequence(node);
    olsr->ansn = olsr->message_sequence / 2; /* far from the wrap, which ns-3's OLSR mistakes */
    olsr->hello.last_sent = olsr->tc.last_sent = node->now;
    hc_timer_init(&olsr->flush, &node->timers, flush, olsr);
    hc_timer_init(&olsr->hello.timer, &node->timers, send_hello, olsr);
    hc_timer_init(&olsr->tc.timer, &node->timers, send_tc, olsr);
    hc_proactive_arm_first(&olsr->proactive, &olsr->hello.timer, olsr->hood.config.hello_interval);
    hc_timer_arm(&olsr->tc.timer, node->now + hc_node_jitter(node, olsr->config.tc_interval));
}

void hc_olsr_sending_stop(hc_olsr *olsr)
{
    hc_timer_cancel(&olsr->flush);
    hc_timer_cancel(&olsr->hello.timer);
    hc_timer_cancel(&olsr->tc.timer);
}
