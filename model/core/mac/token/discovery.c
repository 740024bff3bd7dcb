/* SPDX-License-Identifier: GPL-2.0-only */
#include "mac/token/discovery.h"

#include "mac/token/head.h"
#include "mac/token/member.h"
#include "mac/token/queue.h"
#include "mac/token/stations.h"

#include <limits.h>

/* Neighbours with one slot never hear each other, so each takes another once in so many phases. */
#define SLOT_PHASES 16

static hc_bits bit(uint8_t place)
{
    return (hc_bits)1 << place;
}

static hc_time phase_length(const hc_token *mac)
{
    return mac->config.slot_count * mac->slot_time + HC_TOKEN_MARGIN;
}

/* Whatever the parameters, at least half of the time is left for polling. */
static hc_time period(const hc_token *mac)
{
    hc_time shortest = 2 * phase_length(mac);
    return mac->config.interval > shortest ? mac->config.interval : shortest;
}

static hc_time hold_time(const hc_token *mac)
{
    return (1 + mac->config.allowed_losses) * period(mac) + phase_length(mac);
}

/* One of `count` places from `first` on: a free one, if there is any. */
static uint8_t draw_place(hc_token *mac, uint32_t first, uint32_t count, hc_bits taken)
{
    uint8_t vacant[HC_CODE_COUNT];
    uint32_t vacancies = 0;
    for (uint32_t place = first; place < first + count; place++)
        if (!(taken & bit((uint8_t)place)))
            vacant[vacancies++] = (uint8_t)place;
    return vacancies > 0 ? vacant[hc_node_draw(mac->node, vacancies)]
                         : (uint8_t)(first + hc_node_draw(mac->node, count));
}

/* Any frame shows that a station is there, but only a HELLO moves its deadline. */
static void check_station(void *owner, void *entry)
{
    hc_token *mac = owner;
    hc_station *station = entry;
    hc_time left = station->heard + hold_time(mac) - mac->node->now;
    if (left > 0)
        hc_entry_renew(station, left);
    else
        hc_stations_forget(mac, station);
}

static void abandon_station(void *owner, void *entry)
{
    hc_queue_flush(owner, entry, HC_FRAME_ABANDONED);
}

/* A head lists the clusters around it too, but is in its own alone. */
static size_t clusters_of(const hc_cluster_hello *hello)
{
    return hc_is_head(hello) ? 1 : hello->head_count;
}

static void note_codes(hc_token *mac, const hc_cluster_hello *other)
{
    const hc_cluster_hello *own = &mac->clusters.own;
    for (size_t i = 0; i < clusters_of(other); i++) {
        hc_head head = other->heads[i];
        mac->codes_nearby |= bit(head.code);
        for (size_t j = 0; j < clusters_of(own); j++)
            if (own->heads[j].code == head.code &&
                !hc_addr_equal(own->heads[j].address, head.address))
                mac->clashes |= bit(head.code);
    }
}

/* Both heads of a clash learn of it, so each gives way half of the time, if a code is free. */
static void choose_code(hc_token *mac, bool is_new_head)
{
    hc_bits used = mac->last_survey.used_codes | mac->survey.used_codes | mac->codes_nearby;
    bool clashes = mac->last_survey.clashing_codes & bit(mac->clusters.code);
    if (!is_new_head && !(clashes && hc_node_draw(mac->node, 2) == 0))
        return;
    uint8_t code = draw_place(mac, HC_COMMON_CODE + 1, mac->config.code_count, used);
    if (!is_new_head && used & bit(code))
        return;
    if (!is_new_head)
        hc_node_report(mac->node, HC_EVENT_CODE_CHANGED, mac->node->address);
    mac->clusters.code = code;
    hc_clusters_review(&mac->clusters);
}

static void send_hello(hc_token *mac)
{
    bool was_head = hc_token_is_head(mac);
    hc_clusters_decide(&mac->clusters);
    if (hc_token_is_head(mac))
        choose_code(mac, !was_head);
    hc_token_hello hello = {mac->slot, mac->last_survey.heard_slots, mac->codes_nearby,
                            mac->clashes, mac->clusters.own};
    uint8_t bytes[HC_TOKEN_HEADER_MAX];
    hc_writer writer = HC_WRITER(bytes);
    hc_token_header_encode(&(hc_token_header){HC_TOKEN_HELLO, .from = mac->node->address}, &writer);
    hc_token_hello_encode(&hello, &writer);
    hc_emission emission = {bytes, writer.length, HC_BROADCAST, .duration = mac->slot_time};
    mac->node->host->radio.transmit(mac->node->context, &emission);
    hc_token_rest(mac);
}

bool hc_discovery_receive(hc_token *mac, hc_addr from, hc_reader *reader)
{
    hc_token_hello hello = {0};
    if (!hc_token_hello_decode(&hello, reader, from))
        return false;
    if (!mac->is_discovering)
        return true;
    hc_survey *survey = &mac->survey;
    survey->heard_slots |= bit(hello.slot);
    survey->taken_slots |= bit(hello.slot) | hello.heard_slots;
    survey->used_codes |= hello.used_codes;
    survey->clashing_codes |= hello.clashing_codes;
    survey->was_missed |=
        !mac->has_new_slot && hc_token_find(mac, from) && !(hello.heard_slots & bit(mac->slot));
    hc_station *station = hc_table_put(&mac->clusters.neighbours, HC_KEY1(from), hold_time(mac));
    if (station) {
        station->neighbour.hello = hello.cluster;
        station->heard = mac->node->now;
        station->priority = station->priority > 0 ? station->priority : 1;
    }
    return true;
}

static void begin_phase(hc_token *mac)
{
    mac->last_survey = mac->survey;
    mac->survey = (hc_survey){0};
    mac->is_discovering = true;
    mac->polled = HC_NO_ADDRESS;
    mac->has_new_slot = hc_node_draw(mac->node, mac->last_survey.was_missed ? 2 : SLOT_PHASES) == 0;
    if (mac->has_new_slot)
        mac->slot = draw_place(mac, 0, mac->config.slot_count, mac->last_survey.taken_slots);
    hc_queue_settle(mac);
    hc_timer_cancel(&mac->ack_timer);
    hc_token_tune(mac, HC_COMMON_CODE);
    hc_token_after(mac, mac->slot * mac->slot_time + HC_TOKEN_MARGIN / 2, send_hello);
    hc_timer_arm(&mac->phase_timer, mac->phase_start + phase_length(mac));
}

/*
 * Codes are compared now, for a member between two heads with one code will soon have heard
 * neither. A head waits a moment, so that its members have tuned in.
 */
static void end_phase(hc_token *mac)
{
    mac->is_discovering = false;
    mac->phase_start += period(mac);
    hc_timer_arm(&mac->phase_timer, mac->phase_start);
    hc_stations_relink(mac);
    mac->codes_nearby = mac->clashes = 0;
    HC_EACH_STATION (s, mac)
        note_codes(mac, &s->neighbour.hello);
    if (hc_token_is_head(mac))
        hc_token_after(mac, HC_TOKEN_MARGIN, hc_head_resume);
    else
        hc_member_switch(mac);
}

static void change_phase(void *context)
{
    hc_token *mac = context;
    if (mac->is_discovering)
        end_phase(mac);
    else
        begin_phase(mac);
}

void hc_discovery_start(hc_token *mac)
{
    static const hc_table_type stations = {sizeof(hc_station), check_station, abandon_station};
    hc_node *node = mac->node;
    hc_time longest_hello = hc_token_airtime(mac, HC_TOKEN_HEADER_MAX * CHAR_BIT);
    mac->slot_time = longest_hello > mac->token_time ? longest_hello : mac->token_time;
    mac->phase_start = (node->now + period(mac) - 1) / period(mac) * period(mac);
    mac->slot = draw_place(mac, 0, mac->config.slot_count, 0);
    hc_clusters_start(&mac->clusters, node, &stations, mac, period(mac));
    hc_timer_init(&mac->phase_timer, &node->timers, change_phase, mac);
    hc_timer_arm(&mac->phase_timer, mac->phase_start);
}
