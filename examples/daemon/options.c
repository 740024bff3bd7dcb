/* SPDX-License-Identifier: GPL-2.0-only */
#include "options.h"

#include <getopt.h>
#include <math.h>
#include <net/if.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define GPSD_PORT 2947
#define ALL_GROUPS ((hc_network){0xe0000000, 28})
#define LARGEST_LATITUDE 90
#define LARGEST_LONGITUDE 180
#define FARTHEST_M 1e6

typedef struct option_row {
    const char *name;
    int has_value;
    const char *value; /* as the help shows it */
    const char *help;
    /* Returns what the value must be, if it is wrong; and otherwise NULL. */
    const char *(*take)(hcd_options *options, const char *value);
} option_row;

const char *hcd_parse_number(const char *text, double *number)
{
    char *end;
    *number = strtod(text, &end);
    return end != text && isfinite(*number) ? end : NULL;
}

/* Of numbers with commas between them. It is 0 if there is anything else. */
static size_t parse_numbers(const char *text, double *numbers, size_t most)
{
    for (size_t count = 1; count <= most; count++) {
        text = hcd_parse_number(text, numbers++);
        if (!text || *text != ',')
            return text && *text == '\0' ? count : 0;
        text++;
    }
    return 0;
}

/* Of an address that the separator ends. Returns what follows that, or NULL. */
static const char *parse_first_address(const char *text, char separator, hc_addr *address)
{
    const char *end = strchr(text, separator);
    hcd_text first;
    if (!end)
        return NULL;
    (void)snprintf(first.text, sizeof first.text, "%.*s", (int)(end - text), text);
    return hcd_parse_address(first.text, address) ? end + 1 : NULL;
}

static bool parse_count(const char *text, double most, uint32_t *count)
{
    double number;
    if (!text || parse_numbers(text, &number, 1) != 1 || number != floor(number) || number < 0 ||
        number > most)
        return false;
    *count = (uint32_t)number;
    return true;
}

static bool parse_network(const char *text, hc_network *network)
{
    uint32_t bits;
    if (!parse_count(parse_first_address(text, '/', &network->address), HC_ADDRESS_BITS, &bits))
        return false;
    network->host_bits = (uint8_t)(HC_ADDRESS_BITS - bits);
    return network->address == hc_subnet_first(network->address, network->host_bits);
}

static const char *append(hcd_words *words, const char *word)
{
    if (words->count == HCD_MOST_WORDS)
        return "given fewer times";
    words->each[words->count++] = word;
    return NULL;
}

static const char *take_protocol(hcd_options *options, const char *value)
{
    options->protocol = value;
    return NULL;
}

static const char *take_unicast(hcd_options *options, const char *value)
{
    options->unicast = value;
    return NULL;
}

static const char *take_interface(hcd_options *options, const char *value)
{
    options->interface = value;
    return strlen(value) < IF_NAMESIZE ? NULL : "a name of up to 15 characters";
}

static const char *take_settings(hcd_options *options, const char *value)
{
    return append(&options->settings, value);
}

static const char *take_plugin(hcd_options *options, const char *value)
{
    return append(&options->plugins, value);
}

static const char *take_route(hcd_options *options, const char *value)
{
    hcd_networks *routes = &options->routes;
    if (routes->count == HCD_MOST_NETWORKS - 1)
        return "given fewer times";
    return parse_network(value, &routes->each[routes->count++]) ? NULL
                                                                : "a subnet such as 10.1.0.0/16";
}

static const char *take_groups(hcd_options *options, const char *value)
{
    hc_network *groups = &options->groups;
    return parse_network(value, groups) && hc_is_group(groups->address) &&
                   groups->host_bits <= ALL_GROUPS.host_bits
               ? NULL
               : "a range of groups such as 239.1.0.0/16";
}

static const char *take_owner(hcd_options *options, const char *value)
{
    if (options->owner_count == HCD_MOST_WORDS)
        return "given fewer times";
    hcd_owner *named = &options->owners[options->owner_count++];
    const char *rest = parse_first_address(value, ',', &named->group);
    return rest && hcd_parse_address(rest, &named->owner) && hc_is_routed_group(named->group) &&
                   hc_is_node_address(named->owner) && !hc_is_group(named->owner)
               ? NULL
               : "a group and a node, as in 239.1.2.3,10.0.0.1";
}

static const char *take_position(hcd_options *options, const char *value)
{
    double xyz[3] = {0};
    size_t count = parse_numbers(value, xyz, HCD_COUNT_OF(xyz));
    options->has_position = true;
    options->position = (hc_vector){xyz[0], xyz[1], xyz[2]};
    return count >= 2 && hypot(hypot(xyz[0], xyz[1]), xyz[2]) <= FARTHEST_M
               ? NULL
               : "two or three numbers of metres, within 1000 km of the origin, as in 100,250";
}

static const char *take_gpsd(hcd_options *options, const char *value)
{
    hc_addr server = INADDR_LOOPBACK;
    uint32_t port = GPSD_PORT;
    if (value && !parse_count(parse_first_address(value, ':', &server), UINT16_MAX, &port))
        return "an address and a port, as in 127.0.0.1:2947";
    options->has_gpsd = true;
    options->gpsd = hcd_socket_address(server, (uint16_t)port);
    return NULL;
}

static const char *take_origin(hcd_options *options, const char *value)
{
    double degrees[2] = {0};
    size_t count = parse_numbers(value, degrees, HCD_COUNT_OF(degrees));
    options->has_origin = true;
    options->origin = (hcd_place){degrees[0], degrees[1]};
    return count == 2 && fabs(degrees[0]) < LARGEST_LATITUDE &&
                   fabs(degrees[1]) <= LARGEST_LONGITUDE
               ? NULL
               : "a latitude and a longitude in degrees, as in 48.15,11.58";
}

static const char *take_battery(hcd_options *options, const char *value)
{
    options->battery = value;
    return NULL;
}

static const char *take_user(hcd_options *options, const char *value)
{
    options->user = value;
    return getpwnam(value) ? NULL : "a user of this host";
}

static const char *take_status(hcd_options *options, const char *value)
{
    options->asks_status = true;
    return NULL;
}

static const char *take_list(hcd_options *options, const char *value)
{
    options->asks_list = true;
    return NULL;
}

static const char *print_version(hcd_options *options, const char *value)
{
    (void)puts("hopcastd " HOPCAST_VERSION);
    exit(EXIT_SUCCESS);
}

static const char *print_help(hcd_options *options, const char *value);

static const option_row rows[] = {
    {"protocol", required_argument, "=NAME", "The unicast or multicast protocol", take_protocol},
    {"interface", required_argument, "=IF", "The ad hoc interface", take_interface},
    {"unicast", required_argument, "=NAME", "The protocol under a multicast one", take_unicast},
    {"set", required_argument, "=Name=value,...",
     "Parameters; Unicast.Name for the protocol underneath", take_settings},
    {"load", required_argument, "=FILE", "A compiled plug-in", take_plugin},
    {"route", required_argument, "=SUBNET", "Route this too, beside the interface's subnet",
     take_route},
    {"groups", required_argument, "=RANGE", "Groups that go to this interface (224.0.0.0/4)",
     take_groups},
    {"owner", required_argument, "=GROUP,NODE", "A group's source, core or leader", take_owner},
    {"position", required_argument, "=X,Y[,Z]", "The node's fixed place, m", take_position},
    {"gpsd", optional_argument, "[=ADDRESS:PORT]", "Take the place from gpsd (127.0.0.1:2947)",
     take_gpsd},
    {"origin", required_argument, "=LAT,LON", "Where gpsd's places count from; one for all nodes",
     take_origin},
    {"battery", required_argument, "=FILE", "Where the charge stands, in percent", take_battery},
    {"user", required_argument, "=NAME", "Who it becomes after its set-up (nobody)", take_user},
    {"status", no_argument, "", "Print a running daemon's state as JSON", take_status},
    {"list", no_argument, "", "Print the protocols", take_list},
    {"version", no_argument, "", "Print the release", print_version},
    {"help", no_argument, "", "Print this", print_help},
};

static const char *print_help(hcd_options *options, const char *value)
{
    (void)puts("Usage: hopcastd --protocol=NAME --interface=IF [OPTION...]\n"
               "       hopcastd --status --interface=IF\n"
               "Routes the subnet of the interface's IPv4 address until it is stopped.\n");
    for (const option_row *row = rows; row < rows + HCD_COUNT_OF(rows); row++) {
        hcd_text usage;
        (void)snprintf(usage.text, sizeof usage.text, "--%s%s", row->name, row->value);
        (void)printf("  %-23s %s\n", usage.text, row->help);
    }
    exit(EXIT_SUCCESS);
}

static void check_together(const hcd_options *options)
{
    if (options->asks_list)
        return;
    if (!options->interface)
        hcd_refuse("--interface is missing; see --help");
    if (!options->protocol && !options->asks_status)
        hcd_refuse("--protocol is missing; --list names them");
    if (options->has_position && options->has_gpsd)
        hcd_refuse("give --position or --gpsd, and not both");
    if (options->has_gpsd != options->has_origin)
        hcd_refuse("--gpsd and --origin go together; give all nodes the same origin");
}

void hcd_options_read(hcd_options *options, int count, char **arguments)
{
    struct option known[HCD_COUNT_OF(rows) + 1] = {0};
    for (size_t i = 0; i < HCD_COUNT_OF(rows); i++)
        known[i] = (struct option){rows[i].name, rows[i].has_value, NULL, 0};
    *options = (hcd_options){.user = "nobody", .groups = ALL_GROUPS};
    for (int at = optind, index, found;
         (found = getopt_long(count, arguments, "+:", known, &index)) != -1; at = optind) {
        if (found == ':' || (optarg && !*optarg))
            hcd_refuse("%s needs a value", arguments[at]);
        if (found != 0)
            hcd_refuse("%s is no option; see --help", arguments[at]);
        const char *wanted = rows[index].take(options, optarg);
        if (wanted)
            hcd_refuse("--%s=%s: it must be %s", rows[index].name, optarg, wanted);
    }
    if (optind < count)
        hcd_refuse("%s is no option; see --help", arguments[optind]);
    check_together(options);
}
