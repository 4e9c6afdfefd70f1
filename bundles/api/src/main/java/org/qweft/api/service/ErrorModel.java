package org.qweft.api.service;

import org.qweft.api.Settings;
import org.qweft.api.code.Code;

/** Says how often an HGP block fails. */
public interface ErrorModel extends Service {
  /** The physical error rate from which a larger code no longer helps. */
  double threshold(Settings settings);

  /** The probability that a block fails in one syndrome round. */
  double failurePerRound(Code code, double errorRate, Settings settings);

  /** What the model rests on, as a sentence. */
  String basis();
}
