/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/admr/sender.h"

#include "mechanisms/trees/cadence.h"

/* Below this, jitter and a busy medium would look like disconnection. */
#define SHORTEST_INTERVAL HC_MILLISECONDS(50)
/* A background flood that is this near, or so many waiting receivers, and a flood is the answer. */
#define SOON HC_SECONDS(1)
#define MANY_RECEIVERS 4

/* Its entry's deadline is the next keep-alive. */
typedef struct sender {
    hc_entry entry;
    hc_admr *admr;
    hc_cadence cadence;
    hc_time gap; /* until the next packet or keep-alive */
    uint32_t keep_alives_left;

    hc_time ready_at;
    bool is_connected;
    hc_unconfirmed unconfirmed;
    hc_send_buffer buffer;
    hc_timer release;

    hc_time next_flood;
    hc_time flood_gap;
    hc_time flood_mode_until;
    hc_tally flagged_joins;
    hc_tally solicitations;
    hc_admr_info datagram; /* the header of the one whose fragments are being sent */
    bool is_holding;       /* that one goes into the buffer */
} sender;

typedef struct answered {
    hc_entry entry;
    bool was_repeated;
} answered;

static hc_addr group_of(const sender *s)
{
    return hc_entry_address(&s->entry);
}

static sender *find(const hc_admr *admr, hc_addr group)
{
    return hc_table_find(&admr->senders, HC_KEY1(group));
}

static hc_admr_info new_info(sender *s, hc_admr_scope scope)
{
    return (hc_admr_info){
        .scope = (uint8_t)scope,
        .id = ++s->admr->id,
        .interval_ms = hc_saturate_u32((double)s->gap / (double)HC_MILLISECONDS(1)),
        .keep_alives_left = (uint8_t)s->keep_alives_left,
    };
}

/* Without word that anyone passes its packets on, a source has no receivers (ADMR 4.5). */
static hc_admr_info next_on_tree(sender *s)
{
    if (hc_unconfirmed_add(&s->unconfirmed, s->admr))
        s->is_connected = false;
    return new_info(s, HC_ADMR_ON_TREE);
}

static void transmit(sender *s, const hc_packet *packet, const hc_admr_info *info)
{
    hc_packet marked = *packet;
    hc_admr_write_header(&marked, info);
    hc_node_forward(s->admr->node, &marked, HC_BROADCAST);
}

/* After the set-up time, and once there is a receiver; paced (ADMR 4.1.1). */
static void release(void *context)
{
    sender *s = context;
    hc_time now = s->admr->node->now;
    hc_packet packet;
    if (!s->is_connected || s->buffer.count == 0)
        return;
    if (now >= s->ready_at && hc_send_buffer_pop(&s->buffer, &packet)) {
        hc_admr_info info = new_info(s, HC_ADMR_ON_TREE);
        transmit(s, &packet, &info);
    }
    hc_timer_arm(&s->release, now < s->ready_at ? s->ready_at : now + HC_RELEASE_INTERVAL);
}

static void connect(sender *s)
{
    s->is_connected = true;
    s->unconfirmed.count = 0;
    if (!hc_timer_is_armed(&s->release))
        release(s);
}

/* Ever further apart, until the tree is left to expire (ADMR 4.3.1). */
static void keep_alive(void *owner, void *entry)
{
    sender *s = entry;
    if (s->keep_alives_left == 0) {
        hc_entry_remove(s);
        return;
    }
    s->keep_alives_left--;
    s->gap *= HC_ADMR_KEEP_ALIVE_FACTOR;
    hc_entry_renew(s, s->gap);
    if (s->is_connected) {
        hc_admr_message message = {
            .type = HC_ADMR_KEEP_ALIVE, .source = s->admr->node->address, .group = group_of(s)};
        message.info = next_on_tree(s);
        hc_admr_send(owner, HC_BROADCAST, &message);
    }
}

static void free_sender(void *owner, void *entry)
{
    sender *s = entry;
    (void)owner;
    hc_timer_cancel(&s->release);
    hc_send_buffer_drop_all(&s->buffer, HC_DROP_NO_ROUTE);
}

static sender *put(hc_admr *admr, hc_addr group)
{
    sender *s = find(admr, group);
    if (s)
        return s;
    s = hc_table_put(&admr->senders, HC_KEY1(group), admr->config.default_interval);
    if (s) {
        s->admr = admr;
        s->gap = admr->config.default_interval;
        s->ready_at = admr->node->now + admr->config.setup_time;
        s->flood_gap = admr->config.first_flood_interval;
        hc_send_buffer_init(&s->buffer, admr->node, &admr->buffer_config);
        hc_timer_init(&s->release, &admr->node->timers, release, s);
    }
    return s;
}

static void note_datagram(sender *s)
{
    const hc_admr_config *config = &s->admr->config;
    hc_cadence_note(&s->cadence, s->admr->node->now);
    s->gap = s->cadence.mean_gap > 0 ? s->cadence.mean_gap : config->default_interval;
    if (s->gap < SHORTEST_INTERVAL)
        s->gap = SHORTEST_INTERVAL;
    s->keep_alives_left = config->keep_alives;
    hc_entry_renew(s, s->gap + s->gap / 2);
}

static void choose_way(sender *s)
{
    hc_node *node = s->admr->node;
    hc_time limit = s->admr->config.flood_interval;
    s->is_holding = false;
    if (node->now < s->flood_mode_until) {
        s->datagram = new_info(s, HC_ADMR_FLOOD_MODE);
    } else if (node->now >= s->next_flood) {
        s->datagram = new_info(s, HC_ADMR_DISCOVERY);
        s->next_flood =
            node->now + hc_node_jittered_period(node, s->flood_gap < limit ? s->flood_gap : limit);
        s->flood_gap = s->flood_gap < limit ? 2 * s->flood_gap : limit;
    } else if (s->is_connected && node->now >= s->ready_at) {
        s->datagram = next_on_tree(s);
    } else {
        s->is_holding = true;
    }
}

void hc_admr_originate(void *state, const hc_packet *packet)
{
    hc_admr *admr = state;
    hc_multicast_loop_back(&admr->multicast, packet);
    sender *s = put(admr, packet->destination);
    if (!s) {
        hc_node_drop(admr->node, packet, HC_DROP_BUFFER_FULL);
        return;
    }
    if (packet->fragment_offset == 0 || !s->cadence.has_started) {
        note_datagram(s);
        choose_way(s);
    }
    if (!s->is_holding) {
        transmit(s, packet, &s->datagram);
        return;
    }
    hc_send_buffer_push(&s->buffer, packet);
    if (!hc_timer_is_armed(&s->release))
        release(s);
}

bool hc_admr_is_sender(const hc_admr *admr, hc_addr group)
{
    return find(admr, group) != NULL;
}

void hc_admr_sender_confirm(hc_admr *admr, hc_addr group)
{
    sender *s = find(admr, group);
    if (s)
        connect(s);
}

static void send_back(sender *s, hc_admr_type type, hc_addr origin)
{
    hc_admr *admr = s->admr;
    const hc_admr_path *path = hc_admr_find_path(admr, origin, group_of(s));
    hc_admr_message message = {(uint8_t)type, admr->node->address, group_of(s), origin,
                               .info = new_info(s, HC_ADMR_ON_TREE)};
    if (path)
        hc_admr_send(admr, path->previous_hop, &message);
}

/* An answer is repeated once. If still no join comes, the way is broken: flood (ADMR 4.1.2). */
static void miss_join(void *owner, void *entry)
{
    hc_admr *admr = owner;
    answered *waiting = entry;
    sender *s = find(admr, hc_entry_address(&waiting->entry));
    if (s && !waiting->was_repeated) {
        waiting->was_repeated = true;
        hc_entry_renew(waiting, admr->config.repair_time);
        send_back(s, HC_ADMR_ANSWER, hc_key_second(waiting->entry.key));
        return;
    }
    if (s)
        s->next_flood = 0;
    hc_entry_remove(waiting);
}

static void answer(sender *s, hc_addr receiver)
{
    hc_admr *admr = s->admr;
    hc_time now = admr->node->now;
    if (now < s->flood_mode_until)
        return;
    bool are_many =
        hc_tally_add(&s->solicitations, now, admr->config.repair_time) >= MANY_RECEIVERS;
    bool is_sending = s->keep_alives_left == admr->config.keep_alives && s->gap <= SOON;
    if (is_sending && (are_many || s->next_flood < now + SOON)) {
        s->next_flood = 0;
        return;
    }
    hc_table_put(&admr->answered, HC_KEY2(group_of(s), receiver), admr->config.repair_time);
    send_back(s, HC_ADMR_ANSWER, receiver);
}

/* Trees cannot keep up. When the flooding ends, one more flood builds a new one (ADMR 4.4). */
static void note_mobility(sender *s)
{
    const hc_admr_config *config = &s->admr->config;
    hc_node *node = s->admr->node;
    if (hc_tally_add(&s->flagged_joins, node->now, config->mobility_period) <=
        config->mobility_high)
        return;
    hc_node_report(node, HC_EVENT_FLOOD_MODE, group_of(s));
    s->flagged_joins = (hc_tally){0};
    s->flood_mode_until = node->now + config->flood_mode_time;
    s->next_flood = 0;
}

void hc_admr_sender_receive(hc_admr *admr, const hc_admr_message *message)
{
    sender *s = find(admr, message->group);
    if (!s)
        return;
    if (message->type == HC_ADMR_SOLICITATION) {
        answer(s, message->origin);
        return;
    }
    if (message->type == HC_ADMR_RECONNECT)
        send_back(s, HC_ADMR_RECONNECT_REPLY, message->origin);
    hc_entry *waiting = hc_table_find(&admr->answered, HC_KEY2(message->group, message->origin));
    if (waiting)
        hc_entry_remove(waiting);
    if (message->is_mobile)
        note_mobility(s);
    connect(s);
}

void hc_admr_senders_start(hc_admr *admr)
{
    static const hc_table_type senders = {sizeof(sender), keep_alive, free_sender};
    static const hc_table_type answers = {sizeof(answered), miss_join, NULL};
    uint32_t limit = admr->multicast.config.table_limit;
    hc_table_init(&admr->senders, admr->node, &senders, admr, limit);
    hc_table_init(&admr->answered, admr->node, &answers, admr, limit);
}

void hc_admr_senders_stop(hc_admr *admr)
{
    hc_table_clear(&admr->answered);
    hc_table_clear(&admr->senders);
}
