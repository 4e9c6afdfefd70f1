package org.qweft.estimator.errors;

/** Where in a calibration's band a rate is read: at an edge, or where designs are priced. */
enum Edge {
  BEST,
  PRICE,
  WORST;

  <T> T of(T best, T price, T worst) {
    return switch (this) {
      case BEST -> best;
      case PRICE -> price;
      case WORST -> worst;
    };
  }
}
