/* SPDX-License-Identifier: GPL-2.0-only */
/* Three stations of either MAC hear each other's frames, which the input damages and adds to. */
#include "input.h"

#include <string.h>

enum {
    STATIONS = 3,
    LONGEST_HEADER = 160, /* as the adapter has it */
    MOST_EVENTS = 3000
};

typedef struct station {
    struct air *air;
    hc_node *node;
    uint8_t header[LONGEST_HEADER];
    size_t length;
    hc_time frame_end;
    bool was_sensed;
} station;

typedef struct air {
    station stations[STATIONS];
    hc_time now;
    uint64_t random;
    size_t frames_held, allocations_to_failure, events;
} air;

static uint32_t draw(void *context)
{
    air *a = ((station *)context)->air;
    a->random = a->random * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(a->random >> 32);
}

static void *allocate(void *context, size_t size)
{
    station *s = context;
    bool fails = s->node && s->air->allocations_to_failure && --s->air->allocations_to_failure == 0;
    return fails ? NULL : malloc(size);
}

static void release(void *context, void *memory)
{
    (void)context;
    free(memory);
}

static void report(void *context, hc_event event, hc_addr subject)
{
    (void)context, (void)subject;
    require(event < HC_EVENT_COUNT, "an event exists");
}

static void tune(void *context, uint8_t code)
{
    (void)context;
    require(code < HC_CODE_COUNT, "a code exists");
}

static void transmit(void *context, const hc_emission *emission)
{
    station *s = context;
    require(emission->header_length <= LONGEST_HEADER && emission->duration > 0, "a frame fits");
    memcpy(s->header, emission->header, s->length = emission->header_length);
    s->frame_end = s->air->now + emission->duration;
    s->was_sensed = false;
}

static hc_time busy_until(void *context)
{
    (void)context;
    return 0;
}

static void finish(void *context, const hc_frame *frame, hc_frame_fate fate)
{
    (void)fate;
    free(frame->handle);
    ((station *)context)->air->frames_held--;
}

static void lose(void *context, hc_addr lost)
{
    (void)context, (void)lost;
}

static void receive(const station *s, const uint8_t *header, size_t length)
{
    uint8_t *copy = malloc(length);
    if (length > 0)
        memcpy(copy, header, length);
    hc_node_receive_frame(s->node, s->air->now, copy, length);
    free(copy);
}

static hc_time next_time(const station *s)
{
    hc_time deadline = hc_node_deadline(s->node);
    return s->frame_end <= deadline ? s->frame_end : deadline;
}

static void act(air *a, station *s)
{
    bool has_landed = s->frame_end == a->now;
    s->frame_end = has_landed ? HC_NEVER : s->frame_end;
    if (!has_landed)
        hc_node_advance(s->node, a->now);
    for (station *other = a->stations; other < a->stations + STATIONS; other++) {
        if (other != s && has_landed)
            receive(other, s->header, s->length);
        else if (other != s && s->frame_end != HC_NEVER && !s->was_sensed)
            hc_node_sense(other->node, a->now, s->frame_end, true);
    }
    s->was_sensed = true;
}

static void run_for(air *a, hc_time duration)
{
    for (hc_time end = a->now + duration; a->events < MOST_EVENTS; a->events++) {
        station *first = a->stations;
        for (station *s = first; s < a->stations + STATIONS; s++)
            first = next_time(s) < next_time(first) ? s : first;
        require(next_time(first) >= a->now, "no deadline lies in the past");
        a->now = next_time(first) < end ? next_time(first) : end;
        if (a->now == end)
            return;
        act(a, first);
    }
}

static void take_step(air *a, hc_reader *input)
{
    station *s = &a->stations[choose(input, STATIONS)];
    hc_reader part;
    switch (choose(input, 8)) {
    case 0: {
        hc_addr to = choose(input, 3) ? 1 + (hc_addr)choose(input, STATIONS + 1) : HC_BROADCAST;
        a->frames_held++;
        hc_node_send_frame(s->node, a->now, &(hc_frame){malloc(1), to, 9U * hc_read_u8(input)});
        break;
    }
    case 1:
        part = hc_read_part(input, choose(input, LONGEST_HEADER));
        receive(s, part.bytes, part.left);
        break;
    case 2:
        damage(input, s->header, &s->length);
        break;
    case 3:
        receive(&a->stations[choose(input, STATIONS)], s->header, s->length);
        break;
    case 4:
        a->allocations_to_failure = choose(input, 4);
        hc_node_pin(s->node, choose(input, 4) == 1);
        break;
    default:
        run_for(a, choose_time(input) / 64 + 1);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    static const hc_host host = {.random = draw,
                                 .allocate = allocate,
                                 .release = release,
                                 .report = report,
                                 .radio = {tune, transmit, busy_until, finish, lose}};
    hc_reader input = HC_READER(bytes, length);
    const hc_protocol *mac = hc_mac_find(choose(&input, 2) ? "token" : "fast");
    double params[64];
    for (size_t i = 0; i < hc_protocol_param_count(mac); i++) {
        hc_param param = hc_protocol_param(mac, i);
        bool is_switch = param.type == HC_PARAM_BOOL || param.type == HC_PARAM_CHOICE;
        params[i] = is_switch ? (double)choose(&input, (size_t)param.max + 1) : param.initial;
    }
    air a = {0};
    for (hc_addr i = 0; i < STATIONS; i++) {
        station *s = &a.stations[i];
        *s = (station){.air = &a, .frame_end = HC_NEVER};
        s->node = hc_node_new(&(hc_node_config){mac, params, i + 1, &host, s}, 0);
    }
    while (input.left > 0 && !input.failed && a.events < MOST_EVENTS)
        take_step(&a, &input);
    for (size_t i = 0; i < STATIONS; i++)
        hc_node_free(a.stations[i].node);
    require(a.frames_held == 0, "every frame is finished");
    return 0;
}
