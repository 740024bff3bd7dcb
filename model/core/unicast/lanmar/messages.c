/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/lanmar/messages.h"

#include <math.h>

#define LANDMARK_SIZE(is_placed) ((size_t)((is_placed) ? 14 : 12))
#define DRIFTER_SIZE ((size_t)11)

/* A heading is one more than an angle from the x axis, in so many steps to the turn. */
#define ANGLE_STEPS 32768

void hc_update_begin(hc_bulletin *update, hc_node *node, const hc_point *position)
{
    hc_bulletin_begin(update, node, position ? HC_MESSAGE_PLACED_LANDMARKS : HC_MESSAGE_LANDMARKS);
    hc_write_u8(&update->writer, 0);
    if (position)
        hc_write_point(&update->writer, *position);
}

static void begin_entry(hc_bulletin *update, const hc_advert *advert, size_t list, size_t size)
{
    hc_bulletin_add(update, list, size);
    hc_write_u32(&update->writer, advert->address);
    hc_write_u32(&update->writer, advert->next_hop);
    hc_write_u8(&update->writer, advert->distance);
}

hc_heading hc_heading_of(hc_point direction)
{
    if (hc_is_zero(direction))
        return 0;
    double turns = atan2(direction.y, direction.x) / HC_TURN + 1;
    return (hc_heading)(hc_saturate_u32(turns * ANGLE_STEPS) % ANGLE_STEPS + 1);
}

hc_point hc_heading_direction(hc_heading heading)
{
    double angle = HC_TURN * (heading - 1) / ANGLE_STEPS;
    return heading > 0 ? (hc_point){cos(angle), sin(angle)} : (hc_point){0, 0};
}

void hc_update_add_landmark(hc_bulletin *update, const hc_advert *advert)
{
    bool is_placed = update->bytes[0] == HC_MESSAGE_PLACED_LANDMARKS;
    begin_entry(update, advert, 0, LANDMARK_SIZE(is_placed));
    hc_write_u8(&update->writer, advert->weight);
    hc_write_u16(&update->writer, advert->sequence);
    if (is_placed)
        hc_write_u16(&update->writer, advert->heading);
}

void hc_update_add_drifter(hc_bulletin *update, const hc_advert *advert)
{
    begin_entry(update, advert, 1, DRIFTER_SIZE);
    hc_write_u16(&update->writer, advert->sequence);
}

bool hc_update_open(hc_update_header *header, hc_reader *reader, bool is_placed)
{
    header->landmark_count = hc_read_u8(reader);
    header->drifter_count = hc_read_u8(reader);
    hc_read_u8(reader);
    header->position = is_placed ? hc_read_point(reader) : (hc_point){0, 0};
    return !reader->failed && reader->left == header->landmark_count * LANDMARK_SIZE(is_placed) +
                                                  header->drifter_count * DRIFTER_SIZE;
}

static hc_advert read_route(hc_reader *reader)
{
    hc_advert advert = {.address = hc_read_u32(reader)};
    advert.next_hop = hc_read_u32(reader);
    advert.distance = hc_read_u8(reader);
    return advert;
}

hc_advert hc_read_landmark(hc_reader *reader, bool is_placed)
{
    hc_advert advert = read_route(reader);
    advert.weight = hc_read_u8(reader);
    advert.sequence = hc_read_u16(reader);
    if (is_placed)
        advert.heading = hc_read_u16(reader);
    return advert;
}

hc_advert hc_read_drifter(hc_reader *reader)
{
    hc_advert advert = read_route(reader);
    advert.sequence = hc_read_u16(reader);
    return advert;
}
