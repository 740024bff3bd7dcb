/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/fsr/messages.h"

#include <math.h>

#define HEADER_SIZE 4
#define LENGTH_AT 2
#define SEQUENCE_MASK 0xffffffu
/* Origin, sequence number and count; with coordinates also a position and a scale. */
#define STATE_SIZE(dimensions) (HC_ADDRESS_SIZE + ((dimensions) ? 5 + 4 * (size_t)(dimensions) : 4))
#define NEIGHBOUR_SIZE(dimensions) (HC_ADDRESS_SIZE + 2 * (size_t)(dimensions))
#define COUNT_AT 7

/* A neighbour's place is a 16-bit offset, in a unit of 2^scale cm. */
#define COARSEST_SCALE 20

bool hc_link_sequence_is_newer(uint32_t a, uint32_t b)
{
    uint32_t ahead = (a - b) & SEQUENCE_MASK;
    return ahead != 0 && ahead <= SEQUENCE_MASK / 2;
}

void hc_link_states_begin(hc_writer *writer, hc_dimensions dimensions)
{
    writer->length = 0;
    hc_write_u8(writer, dimensions ? HC_MESSAGE_PLACED_LINK_STATES : HC_MESSAGE_LINK_STATES);
    hc_write_dimensions(writer, dimensions);
    hc_write_u16(writer, HEADER_SIZE);
}

size_t hc_link_state_size(const hc_link_state *state, hc_dimensions dimensions)
{
    return STATE_SIZE(dimensions) + state->count * NEIGHBOUR_SIZE(dimensions);
}

static uint8_t choose_scale(const hc_link_state *state)
{
    double farthest = 0;
    for (size_t i = 0; i < state->count; i++)
        farthest =
            fmax(farthest, hc_distance(state->origin.position, state->neighbours[i].position));
    uint8_t scale = 0;
    while (scale < COARSEST_SCALE && farthest > ldexp(HC_POSITION_UNIT_M * INT16_MAX, scale))
        scale++;
    return scale;
}

static void write_offset(hc_writer *writer, double steps)
{
    hc_write_u16(writer, (uint16_t)(int16_t)fmin(fmax(round(steps), INT16_MIN), INT16_MAX));
}

static double read_offset(hc_reader *reader)
{
    uint16_t bits = hc_read_u16(reader);
    return bits <= INT16_MAX ? bits : bits - UINT16_MAX - 1;
}

void hc_link_states_add(hc_writer *writer, const hc_link_state *state, hc_dimensions dimensions)
{
    hc_vector centre = state->origin.position;
    uint8_t scale = dimensions ? choose_scale(state) : 0;
    double unit = ldexp(HC_POSITION_UNIT_M, scale);
    hc_write_address(writer, state->origin.address);
    hc_write_u32(writer, state->sequence << 8 | (uint8_t)state->count);
    if (dimensions) {
        hc_write_vector(writer, centre, dimensions, HC_POSITION_UNIT_M);
        hc_write_u8(writer, scale);
    }
    for (size_t i = 0; i < state->count; i++) {
        hc_write_address(writer, state->neighbours[i].address);
        if (dimensions) {
            write_offset(writer, (state->neighbours[i].position.x - centre.x) / unit);
            write_offset(writer, (state->neighbours[i].position.y - centre.y) / unit);
        }
        if (dimensions == HC_IN_SPACE)
            write_offset(writer, (state->neighbours[i].position.z - centre.z) / unit);
    }
    hc_rewrite_u16(writer, LENGTH_AT, (uint16_t)writer->length);
}

bool hc_link_states_open(hc_reader *reader, bool is_placed, hc_dimensions *dimensions)
{
    *dimensions = hc_read_dimensions(reader, is_placed);
    size_t length = hc_read_u16(reader);
    hc_reader rest = *reader;
    while (!rest.failed && rest.left > 0) {
        hc_reader fixed = hc_read_part(&rest, STATE_SIZE(*dimensions));
        hc_read_part(&fixed, COUNT_AT);
        hc_read_part(&rest, hc_read_u8(&fixed) * NEIGHBOUR_SIZE(*dimensions));
    }
    return !rest.failed && length == HEADER_SIZE + reader->left;
}

void hc_link_state_decode(hc_link_state *state, hc_reader *reader, hc_dimensions dimensions)
{
    state->origin.address = hc_read_address(reader);
    uint32_t word = hc_read_u32(reader);
    state->sequence = word >> 8;
    state->count = word & UINT8_MAX;
    hc_vector centre = hc_read_vector(reader, dimensions, HC_POSITION_UNIT_M);
    double unit = dimensions ? ldexp(HC_POSITION_UNIT_M, hc_read_u8(reader)) : 0;
    state->origin.position = centre;
    for (size_t i = 0; i < state->count; i++) {
        hc_placed *neighbour = &state->neighbours[i];
        *neighbour = (hc_placed){hc_read_address(reader), centre};
        if (dimensions) {
            neighbour->position.x += unit * read_offset(reader);
            neighbour->position.y += unit * read_offset(reader);
        }
        if (dimensions == HC_IN_SPACE)
            neighbour->position.z += unit * read_offset(reader);
    }
}
