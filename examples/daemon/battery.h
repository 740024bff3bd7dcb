/* SPDX-License-Identifier: GPL-2.0-only */
/* The host's battery, from a file that holds a percentage, as the kernel's `capacity` does. */
#ifndef HCD_BATTERY_H
#define HCD_BATTERY_H

#include "hopcast-core.h"

typedef struct hcd_battery {
    int file; /* negative for a node on the mains */
    double share;
    hc_time next_reading;
} hcd_battery;

/* The path may be NULL. It ends the program with one line if the file holds no percentage. */
void hcd_battery_open(hcd_battery *battery, const char *path);
/* From 0 to 1. */
double hcd_battery_share(hcd_battery *battery, hc_time now);

#endif
