/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/fsr/messages.h"

#include <math.h>

#define HEADER_SIZE 4
#define LENGTH_AT 2
#define SEQUENCE_MASK 0xffffffu
/* Origin, sequence number and count; with coordinates also a position and a scale. */
#define STATE_SIZE(is_placed) ((size_t)((is_placed) ? 17 : 8))
#define NEIGHBOUR_SIZE(is_placed) ((size_t)((is_placed) ? 8 : 4))
#define COUNT_AT 7

/* A neighbour's place is a 16-bit offset, in a unit of 2^scale cm. */
#define COARSEST_SCALE 20

bool hc_link_sequence_is_newer(uint32_t a, uint32_t b)
{
    uint32_t ahead = (a - b) & SEQUENCE_MASK;
    return ahead != 0 && ahead <= SEQUENCE_MASK / 2;
}

void hc_link_states_begin(hc_writer *writer, bool is_placed)
{
    writer->length = 0;
    hc_write_u8(writer, is_placed ? HC_MESSAGE_PLACED_LINK_STATES : HC_MESSAGE_LINK_STATES);
    hc_write_u8(writer, 0);
    hc_write_u16(writer, HEADER_SIZE);
}

size_t hc_link_state_size(const hc_link_state *state, bool is_placed)
{
    return STATE_SIZE(is_placed) + state->count * NEIGHBOUR_SIZE(is_placed);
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

void hc_link_states_add(hc_writer *writer, const hc_link_state *state, bool is_placed)
{
    hc_point centre = state->origin.position;
    uint8_t scale = is_placed ? choose_scale(state) : 0;
    double unit = ldexp(HC_POSITION_UNIT_M, scale);
    hc_write_u32(writer, state->origin.address);
    hc_write_u32(writer, state->sequence << 8 | (uint8_t)state->count);
    if (is_placed) {
        hc_write_point(writer, centre);
        hc_write_u8(writer, scale);
    }
    for (size_t i = 0; i < state->count; i++) {
        hc_write_u32(writer, state->neighbours[i].address);
        if (is_placed) {
            write_offset(writer, (state->neighbours[i].position.x - centre.x) / unit);
            write_offset(writer, (state->neighbours[i].position.y - centre.y) / unit);
        }
    }
    hc_rewrite_u16(writer, LENGTH_AT, (uint16_t)writer->length);
}

bool hc_link_states_open(hc_reader *reader, bool is_placed)
{
    hc_read_u8(reader);
    size_t length = hc_read_u16(reader);
    hc_reader rest = *reader;
    while (!rest.failed && rest.left > 0) {
        hc_reader fixed = hc_read_part(&rest, STATE_SIZE(is_placed));
        hc_read_part(&fixed, COUNT_AT);
        hc_read_part(&rest, hc_read_u8(&fixed) * NEIGHBOUR_SIZE(is_placed));
    }
    return !rest.failed && length == HEADER_SIZE + reader->left;
}

void hc_link_state_decode(hc_link_state *state, hc_reader *reader, bool is_placed)
{
    state->origin.address = hc_read_u32(reader);
    uint32_t word = hc_read_u32(reader);
    state->sequence = word >> 8;
    state->count = word & UINT8_MAX;
    hc_point centre = is_placed ? hc_read_point(reader) : (hc_point){0, 0};
    double unit = is_placed ? ldexp(HC_POSITION_UNIT_M, hc_read_u8(reader)) : 0;
    state->origin.position = centre;
    for (size_t i = 0; i < state->count; i++) {
        hc_placed *neighbour = &state->neighbours[i];
        *neighbour = (hc_placed){hc_read_u32(reader), centre};
        if (is_placed) {
            neighbour->position.x += unit * read_offset(reader);
            neighbour->position.y += unit * read_offset(reader);
        }
    }
}
