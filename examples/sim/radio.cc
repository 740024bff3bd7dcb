// SPDX-License-Identifier: GPL-2.0-only
#include "radio.h"

#include "ns3/hopcast-text.h"

#include <cmath>

namespace ns3::hopcast::sim
{

namespace
{

void
ResolveRates(RadioHelper& radio, Options& options)
{
    if (options.WasGiven("standard"))
    {
        radio.SetStandard(options.Text("standard"));
    }
    Concerning("dataRate", [&] {
        if (options.WasGiven("dataRate"))
        {
            radio.SetDataRate(options.Number("dataRate"));
        }
        options.Resolve("dataRate", radio.GetDataRate());
    });
    Concerning("broadcastRate", [&] {
        if (options.WasGiven("broadcastRate"))
        {
            radio.SetBroadcastRate(options.Number("broadcastRate"));
        }
        options.Resolve("broadcastRate", radio.GetBroadcastRate());
    });
    options.Resolve("standard", radio.GetStandard());
}

// Both may be given if they agree, as in a run's own configuration.
void
ResolvePower(RadioHelper& radio, Options& options)
{
    constexpr double AGREEMENT = 1e-6;
    radio.SetRange(options.Number("range"));
    double power = radio.GetTxPower();
    if (options.WasGiven("txPower") && std::abs(options.Number("txPower") - power) > AGREEMENT)
    {
        radio.SetTxPower(options.Number("txPower"));
        double range = Concerning("txPower", [&] { return radio.GetRange(); });
        if (options.WasGiven("range"))
        {
            throw std::invalid_argument("--txPower: it gives a range of " +
                                        FormatNumber(std::round(range)) +
                                        " m; give either it or --range");
        }
        options.Resolve("range", range);
    }
    options.Default("txPower", power);
    options.Default("senseRange", options.Number("range"));
    radio.SetSenseRange(options.Number("senseRange"));
}

} // namespace

RadioHelper
ResolveRadio(Options& options)
{
    if (options.Text("propagation") == "two-ray" && options.Number("depth") > 0)
    {
        throw std::invalid_argument("--propagation=two-ray: its range holds on the ground only; "
                                    "with a depth, allowed: range friis log-distance");
    }
    RadioHelper radio;
    radio.SetModel(options.Text("radio"));
    radio.SetPropagation(options.Text("propagation"));
    radio.SetLossExponent(options.Number("lossExponent"));
    radio.SetFading(options.Text("fading"));
    radio.SetNakagamiM(options.Number("nakagamiM"));
    radio.SetShadowingDeviation(options.Number("shadowingDeviation"));
    radio.SetShadowingDistance(options.Number("shadowingDistance"));
    radio.SetRtsCts(options.Flag("rtsCts"));
    ResolveRates(radio, options);
    ResolvePower(radio, options);
    radio.Check();
    return radio;
}

} // namespace ns3::hopcast::sim
