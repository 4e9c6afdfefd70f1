package org.qweft.api.estimate;

import java.math.BigInteger;

/**
 * The same program on surface codes, with the same atoms, budget and synthesis rule.
 *
 * @param runtime in nanoseconds
 */
public record Baseline(
    String key,
    String label,
    long physicalQubits,
    BigInteger runtime,
    int distance,
    long patches,
    BigInteger cycles) {}
