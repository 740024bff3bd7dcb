/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/babel/sending.h"

#include "unicast/babel/encoder.h"

#define MULTICAST_GAP HC_MILLISECONDS(5)
/* A radio repeats a unicast frame that has collided, so that needs less jitter. */
#define UNICAST_JITTER_DIVISOR 10

typedef struct draft {
    hc_entry entry;
    hc_babel_encoder encoder;
    uint8_t bytes[HC_MESSAGE_SPLIT_SIZE];
} draft;

static void send_after(hc_babel *babel, hc_time wait, hc_addr to, const hc_writer *packet)
{
    if (wait > 0)
        hc_outbox_send(&babel->outbox, wait, to, packet);
    else
        hc_node_send(babel->node, to, packet);
}

static void send_over_ipv6(hc_babel *babel, hc_time wait, hc_addr to, const hc_writer *packet)
{
    uint8_t bytes[HC_MESSAGE_SPLIT_SIZE + HC_BABEL_NEXT_HOP_SIZE];
    hc_writer copy = HC_WRITER(bytes);
    hc_babel_copy_with_next_hop(&copy, packet, babel->node->address);
    send_after(babel, wait, to, &copy);
}

/* While there are neighbours of both kinds, a packet to all goes both ways. */
static void transmit(hc_babel *babel, const draft *whole)
{
    const hc_writer *packet = &whole->encoder.packet;
    hc_addr to = hc_entry_address(&whole->entry);
    hc_time now = babel->node->now, wait = 0;
    if (hc_is_broadcast(to)) {
        wait = babel->next_multicast > now ? babel->next_multicast - now : 0;
        babel->next_multicast = now + wait + MULTICAST_GAP;
        if (now < babel->ipv6_until)
            send_over_ipv6(babel, wait, HC_STAND_IN(0), packet);
    }
    (hc_is_stand_in(to) ? send_over_ipv6 : send_after)(babel, wait, to, packet);
}

static void finish(void *owner, void *entry)
{
    transmit(owner, entry);
    hc_entry_remove(entry);
}

static void begin(const hc_babel *babel, draft *next)
{
    hc_babel_encoder_start(
        &next->encoder, (hc_writer){.bytes = next->bytes, .capacity = babel->config.packet_size});
}

hc_time hc_babel_urgent_delay(hc_babel *babel, hc_addr to)
{
    hc_time limit = babel->config.urgent_timeout;
    return hc_node_jitter(babel->node,
                          hc_is_broadcast(to) ? limit : limit / UNICAST_JITTER_DIVISOR);
}

void hc_babel_send(hc_babel *babel, hc_addr to, const hc_babel_tlv *tlv)
{
    draft *open = hc_table_find(&babel->drafts, HC_KEY1(to));
    if (!open) {
        open = hc_table_put(&babel->drafts, HC_KEY1(to), hc_babel_urgent_delay(babel, to));
        if (!open)
            return;
        begin(babel, open);
    }
    if (hc_babel_encode(&open->encoder, tlv))
        return;
    transmit(babel, open);
    begin(babel, open);
    hc_babel_encode(&open->encoder, tlv);
}

void hc_babel_flush(hc_babel *babel, hc_addr to)
{
    draft *open = hc_table_find(&babel->drafts, HC_KEY1(to));
    if (open)
        finish(babel, open);
}

/* There is a draft for each neighbour at most, and one for all. */
void hc_babel_sending_start(hc_babel *babel)
{
    static const hc_table_type drafts = {sizeof(draft), finish, NULL};
    uint32_t limit = babel->proactive.config.table_limit;
    hc_table_init(&babel->drafts, babel->node, &drafts, babel, limit + 1);
    hc_outbox_init(&babel->outbox, babel->node, limit);
}

void hc_babel_sending_stop(hc_babel *babel)
{
    hc_table_clear(&babel->drafts);
    hc_outbox_clear(&babel->outbox);
}
