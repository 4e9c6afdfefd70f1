package org.qweft.api.estimate;

import java.math.BigInteger;
import org.qweft.api.program.Site;

/** What the gates written at one place cost: their GPPMs, and the time that they add to the run. */
public record SiteCost(Site site, BigInteger gppms, double nanos) {}
