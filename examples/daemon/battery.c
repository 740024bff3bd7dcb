/* SPDX-License-Identifier: GPL-2.0-only */
#include "battery.h"

#include "options.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define READING_GAP HC_SECONDS(5)
#define FULL 100
#define LONGEST_TEXT 32

/* A reading that fails leaves the last one. */
static bool read_share(hcd_battery *battery)
{
    char text[LONGEST_TEXT + 1] = {0};
    double percentage;
    if (pread(battery->file, text, LONGEST_TEXT, 0) <= 0 || !hcd_parse_number(text, &percentage) ||
        percentage < 0 || percentage > FULL)
        return false;
    battery->share = percentage / FULL;
    return true;
}

void hcd_battery_open(hcd_battery *battery, const char *path)
{
    *battery = (hcd_battery){.file = -1, .share = 1};
    if (!path)
        return;
    battery->file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (battery->file < 0)
        hcd_refuse("--battery=%s: %s", path, strerror(errno));
    if (!read_share(battery))
        hcd_refuse("--battery=%s: it must hold a number from 0 to %d", path, FULL);
}

double hcd_battery_share(hcd_battery *battery, hc_time now)
{
    if (battery->file >= 0 && now >= battery->next_reading) {
        battery->next_reading = now + READING_GAP;
        read_share(battery);
    }
    return battery->share;
}
