/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/acknowledgments.h"

#include "stack/one_way.h"
#include "stack/receipts.h"

#include <string.h>

/* Time for the neighbour to pass a packet on, and the least for it to answer. */
#define PASSIVE_WAIT HC_MILLISECONDS(100)
#define LEAST_ANSWER_WAIT HC_MILLISECONDS(100)
#define LONGEST_ROUND_TRIP HC_SECONDS(10)
/* A link that has just been vouched for is not asked again so soon. */
#define HOLD_OFF HC_MILLISECONDS(500)
#define MOST_DOUBLINGS 2
#define REQUESTS 3
/* A full queue, at either end, loses echoes although the link is good. */
#define REQUESTS_WHILE_BUSY 8
#define IDLE_TIME HC_SECONDS(10)
#define MOST_FRAMES 256
/* For so long after a burst, a missing packet is put down to a full queue. */
#define CROWDED_TIME HC_SECONDS(2)

typedef struct kept_frame {
    struct kept_frame *next;
    uint16_t number;
    hc_sent_frame frame;
    uint8_t bytes[];
} kept_frame;

typedef struct watch {
    hc_entry entry;
    kept_frame *oldest, *newest;
    uint32_t count;
    uint16_t number;   /* of the newest frame */
    uint32_t requests; /* since the neighbour was last vouched for */
    hc_time first_request, vouched, round_trip, crowded_until;
} watch;

/* The caller releases it. */
static kept_frame *take_oldest(watch *w)
{
    kept_frame *oldest = w->oldest;
    w->oldest = oldest->next;
    w->count--;
    return oldest;
}

static void release(hc_stack *stack, kept_frame *kept)
{
    if (kept->frame.is_packet)
        stack->host->discard(kept->frame.packet.handle);
    hc_node_release(stack->own, kept);
}

static void release_all(void *owner, void *entry)
{
    for (watch *w = entry; w->oldest;)
        release(owner, take_oldest(w));
}

static uint16_t tag_of(const kept_frame *kept)
{
    return kept->frame.is_packet ? hc_receipt_tag(&kept->frame.packet) : 0;
}

/* Whether each packet is accounted for by itself. */
static bool wants_receipts(const hc_stack *stack, const watch *w, hc_time now)
{
    return stack->device.is_real && now >= w->crowded_until;
}

static hc_echo make_request(const hc_stack *stack, const watch *w)
{
    hc_echo echo = {.number = w->number};
    const kept_frame *kept = wants_receipts(stack, w, stack->own->now) ? w->oldest : NULL;
    for (; kept && echo.tag_count < HC_ECHO_MOST_TAGS; kept = kept->next)
        if (tag_of(kept) != 0 && (uint16_t)(w->number - kept->number) < HC_ECHO_MOST_TAGS)
            echo.tags[echo.tag_count++] = tag_of(kept);
    return echo;
}

static void request(hc_stack *stack, watch *w)
{
    hc_time now = stack->own->now;
    hc_time wait = 2 * w->round_trip > LEAST_ANSWER_WAIT ? 2 * w->round_trip : LEAST_ANSWER_WAIT;
    wait <<= w->requests < MOST_DOUBLINGS ? w->requests : MOST_DOUBLINGS;
    if (w->requests++ == 0)
        w->first_request = now;
    hc_entry_renew(w, wait);
    hc_echo_request(stack, now, hc_entry_address(&w->entry), make_request(stack, w));
}

/* The layers may send to this neighbour again, so its watch is gone before they hear. */
static void fail(hc_stack *stack, watch *w)
{
    hc_addr neighbour = hc_entry_address(&w->entry);
    hc_time now = stack->own->now;
    kept_frame *lost = w->oldest;
    w->oldest = NULL;
    hc_entry_remove(w);
    hc_one_way_note_failure(stack, now, neighbour);
    for (kept_frame *next; lost; lost = next) {
        next = lost->next;
        hc_stack_lose(stack, now, neighbour, &lost->frame);
        release(stack, lost);
    }
}

static bool is_busy(hc_stack *stack, const watch *w)
{
    return hc_links_last_heard(&stack->links, hc_entry_address(&w->entry)) > w->first_request ||
           (stack->host->queue_length && stack->host->queue_length(stack->context) > 0);
}

static bool is_foreign(const hc_stack *stack, hc_addr neighbour)
{
    return stack->device.is_real && hc_links_is_foreign(&stack->links, neighbour);
}

/* The answer to a neighbour's first message is sent before the stack knows that it is foreign. */
static void end_wait(void *owner, void *entry)
{
    watch *w = entry;
    if ((!w->oldest && w->requests == 0) || is_foreign(owner, hc_entry_address(&w->entry)))
        hc_entry_remove(w);
    else if (w->requests < (is_busy(owner, w) ? REQUESTS_WHILE_BUSY : REQUESTS))
        request(owner, w);
    else
        fail(owner, w);
}

void hc_acknowledgments_start(hc_stack *stack, uint32_t limit)
{
    static const hc_table_type type = {sizeof(watch), end_wait, release_all};
    hc_table_init(&stack->watched, stack->own, &type, stack, limit);
}

void hc_acknowledgments_clear(hc_stack *stack)
{
    hc_table_clear(&stack->watched);
}

static watch *find_or_add(hc_stack *stack, hc_time now, hc_addr neighbour)
{
    stack->own->now = now;
    watch *w = hc_table_find(&stack->watched, HC_KEY1(neighbour));
    if (!w && (w = hc_table_put(&stack->watched, HC_KEY1(neighbour), IDLE_TIME)))
        w->vouched = now - HOLD_OFF;
    return w;
}

static void wait_passively(watch *w, hc_time now)
{
    hc_time held_off = w->vouched + HOLD_OFF - now;
    hc_entry_renew(w, held_off > PASSIVE_WAIT ? held_off : PASSIVE_WAIT);
}

void hc_acknowledgments_await(hc_stack *stack, hc_time now, hc_addr neighbour,
                              const hc_sent_frame *frame)
{
    if (!stack->device.is_silent || !hc_is_node_address(neighbour) || hc_is_group(neighbour) ||
        !hc_stack_heeds_failures(stack) || is_foreign(stack, neighbour))
        return;
    watch *w = find_or_add(stack, now, neighbour);
    kept_frame *kept = w ? hc_node_allocate(stack->own, sizeof *kept + frame->length) : NULL;
    if (!kept)
        return;
    kept->number = ++w->number;
    kept->frame = *frame;
    kept->frame.packet.is_untried = false;
    if (frame->is_packet)
        stack->host->retain(frame->packet.handle);
    else if (frame->length > 0)
        kept->frame.bytes = memcpy(kept->bytes, frame->bytes, frame->length);
    if (!w->oldest && w->requests == 0)
        wait_passively(w, now);
    *(w->oldest ? &w->newest->next : &w->oldest) = kept;
    w->newest = kept;
    if ((uint16_t)(w->number - w->oldest->number) >= HC_ECHO_MOST_TAGS)
        w->crowded_until = now + CROWDED_TIME;
    if (++w->count > MOST_FRAMES)
        release(stack, take_oldest(w));
}

void hc_acknowledgments_ask(hc_stack *stack, hc_time now, hc_addr neighbour)
{
    if (is_foreign(stack, neighbour))
        return;
    watch *w = stack->device.is_silent ? find_or_add(stack, now, neighbour) : NULL;
    if (!w)
        hc_echo_request(stack, now, neighbour, (hc_echo){0});
    else if (w->requests == 0)
        request(stack, w);
}

static void vouch(hc_stack *stack, hc_time now, watch *w, uint16_t number)
{
    stack->own->now = now;
    while (w->oldest && !hc_sequence_is_newer(w->oldest->number, number))
        release(stack, take_oldest(w));
    w->requests = 0;
    w->vouched = now;
    if (w->oldest)
        wait_passively(w, now);
    else
        hc_entry_renew(w, IDLE_TIME);
    hc_one_way_acquit(stack, now, hc_entry_address(&w->entry));
}

/* Takes out of the watch those that the reply names, and returns them as a list. */
static kept_frame *take_missing(watch *w, const hc_echo *reply)
{
    kept_frame *missing = NULL, **end = &missing;
    for (kept_frame **link = &w->oldest, *kept; (kept = *link);) {
        if (tag_of(kept) != 0 && hc_echo_has_tag(reply, tag_of(kept)) &&
            !hc_sequence_is_newer(kept->number, reply->number)) {
            *link = kept->next;
            *end = kept;
            end = &kept->next;
            w->count--;
        } else {
            w->newest = kept;
            link = &kept->next;
        }
    }
    *end = NULL;
    return missing;
}

/* The estimate rises at once, since a wait that is too short would break a good link. */
void hc_acknowledgments_take_reply(hc_stack *stack, hc_time now, hc_addr neighbour, hc_echo reply)
{
    watch *w = hc_table_find(&stack->watched, HC_KEY1(neighbour));
    hc_time sample = hc_echo_round_trip(reply, now);
    hc_one_way_acquit(stack, now, neighbour);
    if (!w || sample > LONGEST_ROUND_TRIP)
        return;
    w->round_trip = sample > w->round_trip ? sample : (w->round_trip + sample) / 2;
    kept_frame *missing = take_missing(w, &reply);
    vouch(stack, now, w, reply.number);
    if (stack->device.is_real && !missing)
        hc_stack_note_receipt(stack, now, neighbour);
    for (kept_frame *next; missing; missing = next) {
        next = missing->next;
        hc_stack_miss(stack, now, neighbour, &missing->frame);
        release(stack, missing);
    }
}

static bool is_same(const hc_packet *a, const hc_packet *b)
{
    return a->identification == b->identification && a->fragment_offset == b->fragment_offset &&
           hc_addr_equal(a->source, b->source) && hc_addr_equal(a->destination, b->destination);
}

/* The packets before it may yet be missing, so the wait for them goes on. */
static void release_one(hc_stack *stack, watch *w, kept_frame *before)
{
    kept_frame *kept = before->next;
    before->next = kept->next;
    if (w->newest == kept)
        w->newest = before;
    w->count--;
    release(stack, kept);
}

void hc_acknowledgments_overhear(hc_stack *stack, hc_time now, hc_addr neighbour,
                                 const hc_packet *packet)
{
    watch *w = hc_table_find(&stack->watched, HC_KEY1(neighbour));
    kept_frame *before = NULL;
    for (kept_frame *kept = w ? w->oldest : NULL; kept; before = kept, kept = kept->next) {
        if (!kept->frame.is_packet || !is_same(&kept->frame.packet, packet))
            continue;
        if (before && wants_receipts(stack, w, now))
            release_one(stack, w, before);
        else
            vouch(stack, now, w, kept->number);
        return;
    }
}
