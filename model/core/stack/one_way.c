/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/one_way.h"

#include "stack/acknowledgments.h"

/* Where signals fade or frames collide, good links fail too, and more evidence is needed. */
#define STRIKES 2
#define STRIKES_IN_BAD_AIR 16
#define FAILED_CHECKS 3
#define FAILED_CHECKS_IN_BAD_AIR 8
#define BAD_AIR_MEMORY HC_SECONDS(30)
#define CHECK_JITTER HC_MILLISECONDS(100)
/* How long a suspicion lasts without a failure, and a verdict without a frame from the neighbour.
 */
#define SUSPICION_TIME HC_SECONDS(15)
#define SHUN_TIME HC_SECONDS(60)
/* A shunned neighbour is checked again when it is heard, at gaps that double. */
#define FIRST_GAP HC_SECONDS(1)
#define LONGEST_GAP HC_SECONDS(8)

typedef enum verdict {
    SUSPECTED,
    BEING_CHECKED,
    SHUNNED,
    ACQUITTED /* by a check, so further warnings need none */
} verdict;

/* Its deadline is the next check if one is owed, and otherwise its end. */
typedef struct suspect {
    hc_entry entry;
    verdict verdict;
    uint32_t failures; /* under this verdict */
    hc_time first_failure;
    bool owes_check;
    hc_time next_check, gap;
} suspect;

static suspect *find(const hc_stack *stack, hc_addr neighbour)
{
    return hc_table_find(&stack->suspects, HC_KEY1(neighbour));
}

static bool is_air_bad(const hc_stack *stack)
{
    hc_time now = stack->own->now;
    return hc_links_fade(&stack->links, now) || now < stack->bad_air_until;
}

static void end_or_check(void *owner, void *entry)
{
    hc_stack *stack = owner;
    suspect *s = entry;
    if (!s->owes_check) {
        hc_entry_remove(s);
        return;
    }
    s->owes_check = false;
    hc_entry_renew(s, s->verdict == SHUNNED ? SHUN_TIME : SUSPICION_TIME);
    hc_acknowledgments_ask(stack, stack->own->now, hc_entry_address(&s->entry));
}

void hc_one_way_start(hc_stack *stack, uint32_t limit)
{
    static const hc_table_type type = {sizeof(suspect), end_or_check, NULL};
    hc_table_init(&stack->suspects, stack->own, &type, stack, limit);
}

void hc_one_way_clear(hc_stack *stack)
{
    hc_table_clear(&stack->suspects);
}

static void owe_check(hc_stack *stack, suspect *s)
{
    s->owes_check = true;
    hc_entry_renew(s, hc_node_jitter(stack->own, CHECK_JITTER));
}

static void begin_checks(hc_stack *stack, suspect *s)
{
    s->verdict = BEING_CHECKED;
    s->failures = 0;
    owe_check(stack, s);
}

static void warn(const hc_stack *stack, hc_addr subject)
{
    uint8_t bytes[HC_ADDRESS_SIZE];
    hc_writer writer = HC_WRITER(bytes);
    hc_write_address(&writer, subject);
    hc_udp warning = {HC_BROADCAST, HC_ONE_WAY_PORT, 1, bytes, sizeof bytes};
    stack->host->send_message(stack->context, &warning, NULL, (hc_hop){.address = HC_BROADCAST});
}

static void shun(hc_stack *stack, hc_time now, suspect *s)
{
    hc_addr neighbour = hc_entry_address(&s->entry);
    s->verdict = SHUNNED;
    s->owes_check = false;
    s->gap = FIRST_GAP;
    s->next_check = now + s->gap;
    hc_entry_renew(s, SHUN_TIME);
    hc_node_report(stack->own, HC_EVENT_ONE_WAY_LINK, neighbour);
    if (!is_air_bad(stack))
        warn(stack, neighbour);
    hc_stack_lose(stack, now, neighbour, NULL);
}

static bool has_struck_out(const hc_stack *stack, const suspect *s)
{
    return s->failures >= (is_air_bad(stack) ? STRIKES_IN_BAD_AIR : STRIKES);
}

/* A neighbour that has not been heard since may simply have left. */
static void strike(hc_stack *stack, hc_time now, suspect *s)
{
    s->verdict = SUSPECTED;
    if (s->failures++ == 0)
        s->first_failure = now;
    hc_entry_renew(s, SUSPICION_TIME);
    if (has_struck_out(stack, s) &&
        hc_links_last_heard(&stack->links, hc_entry_address(&s->entry)) > s->first_failure)
        begin_checks(stack, s);
}

/* On a silent device, one check is several requests. */
static uint32_t checks_needed(const hc_stack *stack)
{
    if (stack->device.is_silent)
        return 1;
    return is_air_bad(stack) ? FAILED_CHECKS_IN_BAD_AIR : FAILED_CHECKS;
}

/* Probes show a one-way link without any failure, and a weak link must not be taken for one. */
static bool is_left_to_others(const hc_stack *stack)
{
    const hc_node *unicast = stack->layers[HC_LAYER_UNICAST].node;
    return stack->device.checks_links ||
           (unicast && unicast->needs.measures_links && !stack->layers[HC_LAYER_MULTICAST].node);
}

void hc_one_way_note_failure(hc_stack *stack, hc_time now, hc_addr neighbour)
{
    if (is_left_to_others(stack))
        return;
    stack->own->now = now;
    suspect *s = find(stack, neighbour);
    s = s ? s : hc_table_put(&stack->suspects, HC_KEY1(neighbour), SUSPICION_TIME);
    if (!s || s->verdict == SHUNNED || s->owes_check)
        return;
    if (s->verdict != BEING_CHECKED)
        strike(stack, now, s);
    else if (++s->failures < checks_needed(stack))
        owe_check(stack, s);
    else
        shun(stack, now, s);
}

/* It leaves the deadline as it is, so a host need not look at that again. */
void hc_one_way_acquit(hc_stack *stack, hc_time now, hc_addr neighbour)
{
    suspect *s = find(stack, neighbour);
    if (!s)
        return;
    if (s->failures > 0 && s->verdict != SHUNNED)
        stack->bad_air_until = now + BAD_AIR_MEMORY;
    s->verdict = s->verdict == SUSPECTED ? SUSPECTED : ACQUITTED;
    s->failures = 0;
    s->owes_check = false;
}

void hc_one_way_doubt(hc_stack *stack, hc_time now, hc_addr address)
{
    if (is_left_to_others(stack))
        return;
    stack->own->now = now;
    if (hc_addr_equal(address, stack->address)) {
        warn(stack, address);
        return;
    }
    suspect *s = find(stack, address);
    if ((s && s->verdict != SUSPECTED) ||
        now - hc_links_last_heard(&stack->links, address) > SUSPICION_TIME)
        return;
    s = hc_table_put(&stack->suspects, HC_KEY1(address), SUSPICION_TIME);
    if (s)
        begin_checks(stack, s);
}

bool hc_one_way_take_warning(hc_stack *stack, hc_time now, const hc_datagram *datagram)
{
    if (datagram->port != HC_ONE_WAY_PORT || !hc_is_broadcast(datagram->packet.destination))
        return false;
    hc_reader reader = HC_READER(datagram->payload, datagram->packet.length);
    hc_read_part(&reader, HC_UDP_HEADER_SIZE);
    hc_addr subject = hc_read_address(&reader);
    if (hc_reader_is_done(&reader) && !hc_addr_equal(subject, stack->address))
        hc_one_way_doubt(stack, now, subject);
    return true;
}

void hc_one_way_hear(hc_stack *stack, hc_time now, hc_addr neighbour)
{
    suspect *s = find(stack, neighbour);
    if (!s)
        return;
    stack->own->now = now;
    if (s->verdict == SUSPECTED && has_struck_out(stack, s))
        begin_checks(stack, s);
    if (s->verdict != SHUNNED || s->owes_check || now < s->next_check)
        return;
    s->gap = 2 * s->gap < LONGEST_GAP ? 2 * s->gap : LONGEST_GAP;
    s->next_check = now + s->gap;
    owe_check(stack, s);
}

bool hc_one_way_is_shunned(const hc_stack *stack, hc_addr neighbour)
{
    const suspect *s = find(stack, neighbour);
    return s && s->verdict == SHUNNED;
}
