/* SPDX-License-Identifier: GPL-2.0-only */
#include "base/wire.h"

#include <math.h>

uint64_t hc_read_u64(hc_reader *reader)
{
    uint64_t high = hc_read_u32(reader);
    return high << 32 | hc_read_u32(reader);
}

double hc_read_fixed(hc_reader *reader, double unit)
{
    uint32_t bits = hc_read_u32(reader);
    int64_t steps = bits <= INT32_MAX ? (int64_t)bits : (int64_t)bits - UINT32_MAX - 1;
    return (double)steps * unit;
}

hc_reader hc_read_part(hc_reader *reader, size_t length)
{
    if (reader->failed || reader->left < length) {
        reader->failed = true;
        return (hc_reader){.failed = true};
    }
    hc_reader part = HC_READER(reader->bytes, length);
    reader->bytes += length;
    reader->left -= length;
    return part;
}

bool hc_reader_is_done(const hc_reader *reader)
{
    return !reader->failed && reader->left == 0;
}

static void write_bytes(hc_writer *writer, uint32_t value, size_t count)
{
    if (writer->failed || writer->capacity - writer->length < count) {
        writer->failed = true;
        return;
    }
    while (count-- > 0)
        writer->bytes[writer->length++] = (uint8_t)(value >> (8 * count));
}

void hc_write_u8(hc_writer *writer, uint8_t value)
{
    write_bytes(writer, value, sizeof value);
}

void hc_write_u16(hc_writer *writer, uint16_t value)
{
    write_bytes(writer, value, sizeof value);
}

void hc_write_u32(hc_writer *writer, uint32_t value)
{
    write_bytes(writer, value, sizeof value);
}

void hc_write_u64(hc_writer *writer, uint64_t value)
{
    hc_write_u32(writer, (uint32_t)(value >> 32));
    hc_write_u32(writer, (uint32_t)value);
}

void hc_write_fixed(hc_writer *writer, double value, double unit)
{
    double steps = fmin(fmax(round(value / unit), INT32_MIN), INT32_MAX);
    hc_write_u32(writer, (uint32_t)(int32_t)steps);
}

void hc_rewrite_u16(hc_writer *writer, size_t position, uint16_t value)
{
    hc_writer earlier = *writer;
    earlier.length = position;
    hc_write_u16(&earlier, value);
}

uint32_t hc_saturate_u32(double value)
{
    return (uint32_t)fmin(fmax(round(value), 0), UINT32_MAX);
}
