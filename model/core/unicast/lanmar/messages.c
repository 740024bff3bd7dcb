/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/lanmar/messages.h"

#include <math.h>

/* What each entry begins with: its address, the next hop and the distance. */
#define ADVERT_SIZE (1 + 2 * (size_t)HC_ADDRESS_SIZE)
#define LANDMARK_SIZE(dimensions) (ADVERT_SIZE + ((dimensions) ? 1 + 2 * (size_t)(dimensions) : 3))
#define DRIFTER_SIZE (ADVERT_SIZE + 2)

/*
 * The low half of a heading is one more than an angle from the x axis, in so many steps to the
 * turn. The high half is the angle above the plane, in the same steps.
 */
#define ANGLE_STEPS 32768
#define HALF_BITS 16

void hc_update_begin(hc_bulletin *update, hc_node *node, hc_vector position,
                     hc_dimensions dimensions)
{
    hc_bulletin_begin(update, node,
                      dimensions ? HC_MESSAGE_PLACED_LANDMARKS : HC_MESSAGE_LANDMARKS);
    hc_write_dimensions(&update->writer, dimensions);
    hc_write_vector(&update->writer, position, dimensions, HC_POSITION_UNIT_M);
}

static void begin_entry(hc_bulletin *update, const hc_advert *advert, size_t list, size_t size)
{
    hc_bulletin_add(update, list, size);
    hc_write_address(&update->writer, advert->address);
    hc_write_address(&update->writer, advert->next_hop);
    hc_write_u8(&update->writer, advert->distance);
}

static uint32_t to_steps(double angle)
{
    return hc_saturate_u32((angle / HC_TURN + 1) * ANGLE_STEPS) % ANGLE_STEPS;
}

hc_heading hc_heading_of(hc_vector direction)
{
    if (hc_is_zero(direction))
        return 0;
    double climb = atan2(direction.z, hc_vector_length((hc_vector){direction.x, direction.y, 0}));
    return to_steps(climb) << HALF_BITS | (to_steps(atan2(direction.y, direction.x)) + 1);
}

hc_vector hc_heading_direction(hc_heading heading)
{
    double angle = HC_TURN * ((uint16_t)heading - 1) / ANGLE_STEPS;
    double climb = HC_TURN * (heading >> HALF_BITS) / ANGLE_STEPS;
    if (heading == 0)
        return (hc_vector){0};
    return (hc_vector){cos(climb) * cos(angle), cos(climb) * sin(angle), sin(climb)};
}

void hc_update_add_landmark(hc_bulletin *update, const hc_advert *advert, hc_dimensions dimensions)
{
    begin_entry(update, advert, 0, LANDMARK_SIZE(dimensions));
    hc_write_u8(&update->writer, advert->weight);
    hc_write_u16(&update->writer, advert->sequence);
    if (dimensions == HC_IN_SPACE)
        hc_write_u32(&update->writer, advert->heading);
    else if (dimensions)
        hc_write_u16(&update->writer, (uint16_t)advert->heading);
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
    header->dimensions = hc_read_dimensions(reader, is_placed);
    header->position = hc_read_vector(reader, header->dimensions, HC_POSITION_UNIT_M);
    return !reader->failed &&
           reader->left == header->landmark_count * LANDMARK_SIZE(header->dimensions) +
                               header->drifter_count * DRIFTER_SIZE;
}

static hc_advert read_route(hc_reader *reader)
{
    hc_advert advert = {.address = hc_read_address(reader)};
    advert.next_hop = hc_read_address(reader);
    advert.distance = hc_read_u8(reader);
    return advert;
}

hc_advert hc_read_landmark(hc_reader *reader, hc_dimensions dimensions)
{
    hc_advert advert = read_route(reader);
    advert.weight = hc_read_u8(reader);
    advert.sequence = hc_read_u16(reader);
    if (dimensions)
        advert.heading = dimensions == HC_IN_SPACE ? hc_read_u32(reader) : hc_read_u16(reader);
    return advert;
}

hc_advert hc_read_drifter(hc_reader *reader)
{
    hc_advert advert = read_route(reader);
    advert.sequence = hc_read_u16(reader);
    return advert;
}
