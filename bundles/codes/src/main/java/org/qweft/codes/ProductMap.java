package org.qweft.codes;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Basis;

/**
 * The homomorphism of product codes that one map for each factor induces. CNOTs between the matched
 * qubits copy logical operators of the basis from {@code from} into {@code to}. Only factors that
 * carry that basis may change.
 */
public record ProductMap(
    ProductCode from, ProductCode to, Basis basis, List<ClassicalMap> factors) {
  public ProductMap {
    factors = List.copyOf(factors);
  }

  /** The map of a transversal CNOT, from its control. */
  public static ProductMap identity(ProductCode code) {
    return new ProductMap(
        code,
        code,
        Basis.X,
        code.factors().stream().map(factor -> ClassicalMap.identity(factor.code())).toList());
  }

  /** Where each element of a level goes, or -1. */
  public int[] at(int level) {
    return Arrays.stream(from.sectors(level))
        .flatMap(
            sector ->
                Arrays.stream(
                    to.elements(
                        sector,
                        IntStream.range(0, factors.size())
                            .mapToObj(
                                i ->
                                    (sector >> i & 1) == 1
                                        ? factors.get(i).checks()
                                        : factors.get(i).bits())
                            .toList())))
        .toArray();
  }

  /** Whether both squares commute, so that the CNOTs keep every check of both codes. */
  public boolean commutes() {
    IntFunction<List<Integer>> at = level -> Arrays.stream(at(level)).boxed().toList();
    return ClassicalMap.square(
            from.checks(basis.other()),
            to.checks(basis.other()),
            at.apply(0),
            at.apply(ProductCode.level(basis.other())))
        && ClassicalMap.square(
            from.checks(basis).transpose(),
            to.checks(basis).transpose(),
            at.apply(ProductCode.level(basis)),
            at.apply(0));
  }
}
