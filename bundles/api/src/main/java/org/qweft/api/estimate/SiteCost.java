package org.qweft.api.estimate;

import java.math.BigInteger;
import org.qweft.api.Property;
import org.qweft.api.program.Site;

/** What the gates written at one place cost: their GPPMs, and the time that they add to the run. */
public record SiteCost(Site site, BigInteger gppms, double nanos) {
  /** An estimate lists its sites only if this is set. */
  public static final Property<Boolean> WANTED =
      Property.flag(
          "qweft.report.by-source",
          false,
          "whether to show the cost by subroutine and source line");
}
