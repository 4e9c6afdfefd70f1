package org.qweft.machine;

import java.util.List;
import org.qweft.api.estimate.Breakdown;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.estimate.Share;
import org.qweft.api.estimate.SiteCost;

/**
 * A machine's own part of an estimate: where its atoms, time and errors go.
 *
 * @param errors chances of failure, whose sum may pass 1
 */
public record Details(
    Design design,
    List<Share> atoms,
    Breakdown runtime,
    List<Share> errors,
    Estimate.Work work,
    List<SiteCost> sites,
    Footprint footprint) {}
