package org.qweft.host.internal.cli;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.code.Code;
import org.qweft.api.schedule.Basis;
import org.qweft.api.service.GadgetModel;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.stores.StoreCode;

/** What {@code qweft codes} prints of a code. */
final class CodeFacts {
  private CodeFacts() {}

  /** A hypergraph product in a list. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Product(
      long n,
      int k,
      int d,
      int l,
      long atoms,
      int logicalWeight,
      double cellsPerFailure,
      @Nullable String exponents) {
    static Product of(Code code, boolean withExponents) {
      return new Product(
          code.n(),
          code.k(),
          code.d(),
          code.side(),
          code.shape().atoms(),
          code.logicalWeight(),
          code.cellsPerFailure(),
          withExponents ? code.exponents() : null);
    }
  }

  /** A hypergraph product that is shown alone. The round's time is in nanoseconds. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record ProductInFull(
      @JsonUnwrapped Product code,
      boolean cyclic,
      int gateLayers,
      long roundTime,
      @Nullable List<GadgetModel.PpmCost> ppm) {}

  /** A store of another family in a list. */
  record Store(long n, int k, int d, String family, String definition) {
    static Store of(StoreCode code) {
      return new Store(code.n(), code.k(), code.d(), code.family(), code.definition());
    }
  }

  /** A store that is shown alone, with the weights of its heaviest logical operators. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record StoreInFull(
      @JsonUnwrapped Store code,
      long atoms,
      int gateLayers,
      @Nullable Long roundTime,
      int heaviestX,
      int heaviestZ,
      String origin) {
    static StoreInFull of(StoreCode code, HardwareModel.Machine hardware) {
      return new StoreInFull(
          Store.of(code),
          code.round().atoms(),
          code.round().pulses().size(),
          hardware.combs().map(combs -> Math.round(combs.costs(code.round()).round())).orElse(null),
          heaviest(code, Basis.X),
          heaviest(code, Basis.Z),
          code.origin());
    }

    private static int heaviest(StoreCode code, Basis basis) {
      return IntStream.range(0, code.k())
          .map(cell -> code.logical(basis, cell).size())
          .max()
          .orElse(0);
    }
  }
}
