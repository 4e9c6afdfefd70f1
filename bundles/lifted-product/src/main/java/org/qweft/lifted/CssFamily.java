package org.qweft.lifted;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.qweft.api.InputException;
import org.qweft.api.Memo;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Grid;
import org.qweft.api.service.CodeModel;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.HardwareModel;

/**
 * A family of CSS codes that serve as stores. A definition is the family's prefix, a colon, and
 * what the family makes its code of.
 */
abstract class CssFamily implements CodeModel {
  /** Planning and searching take time that grows with the cube of this. */
  static final int MOST_QUBITS = 20_000;

  /**
   * A code from a paper. A test checks n and k, and that the search finds nothing lighter than d.
   *
   * @param names what else it may be called, beside n,k,d
   */
  record Published(String text, int n, int k, int d, String source, List<String> names) {}

  /**
   * A code's rows, before anything is known of them.
   *
   * @param text the same for every way of writing the code
   * @param windows those of {@link LogicalBasis#of}
   */
  record Construction(String text, RowCode rows, Function<Basis, List<List<Integer>>> windows) {}

  private final String prefix;
  private final List<Published> published;
  private final Memo<String, CssCode> codes = new Memo<>(32);

  CssFamily(String prefix, List<Published> published) {
    this.prefix = prefix + ":";
    this.published = published;
  }

  /**
   * Takes what follows the prefix. An {@link IllegalArgumentException} says what is wrong with it.
   */
  abstract Construction construct(String text);

  @Override
  public Optional<BlockCode> parse(String definition) {
    String name = definition.replaceAll("[\\[\\]\\s]", "");
    Optional<Published> named =
        published.stream()
            .filter(
                own ->
                    own.names().contains(name)
                        || name.equals(own.n() + "," + own.k() + "," + own.d()))
            .findFirst();
    if (named.isEmpty() && !definition.startsWith(prefix)) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          code(named.map(Published::text).orElseGet(() -> definition.substring(prefix.length()))));
    } catch (IllegalArgumentException e) {
      throw new InputException(definition, String.valueOf(e.getMessage()));
    }
  }

  private CssCode code(String text) {
    Construction made = construct(text);
    return codes.get(
        made.text(),
        key ->
            new CssCode(
                published.stream()
                    .filter(own -> own.text().equals(key))
                    .findFirst()
                    .map(
                        own ->
                            new CssCode.Facts(
                                name(), prefix + key, own.n(), own.k(), own.d(), own.source()))
                    .orElseGet(() -> searched(made)),
                made.rows(),
                made.windows()));
  }

  private CssCode.Facts searched(Construction made) {
    CheckMatrices checks = made.rows().matrices();
    int k = checks.k();
    if (k == 0) {
      throw new IllegalArgumentException("the checks leave no logical qubit");
    }
    return new CssCode.Facts(
        name(),
        prefix + made.text(),
        checks.n(),
        k,
        checks.distanceBound(),
        "Its distance is only an upper bound, from a seeded search.");
  }

  static void requireSize(long qubits) {
    if (qubits > MOST_QUBITS) {
      throw new IllegalArgumentException(
          "a store may have at most " + MOST_QUBITS + " qubits, and as many checks of each kind");
    }
  }

  @Override
  public List<Grid> grids() {
    return published.stream().map(own -> new Grid(1, own.k())).toList();
  }

  @Override
  public Optional<BlockCode> smallest(Grid grid, int distance) {
    return published.stream()
        .filter(own -> grid.equals(new Grid(1, own.k())) && own.d() >= distance)
        .findFirst()
        .map(own -> code(own.text()));
  }

  @Override
  public BlockCosts costs(
      BlockCode code, HardwareModel.Machine machine, ErrorModel.Rates rates, Settings settings) {
    return new CssCosts((CssCode) code, machine, rates);
  }
}
