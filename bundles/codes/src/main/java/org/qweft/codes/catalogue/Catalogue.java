package org.qweft.codes.catalogue;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.api.service.CodeFamily;
import org.qweft.codes.QuasiCyclic;

/** The shipped quasi-cyclic codes, and their stretched forms for any larger distance. */
@Component
public final class Catalogue implements CodeFamily {
  private record Stretch(Code base, int copies) {
    long n() {
      long bits = (long) base.shape().vertical().bits() * copies;
      return bits * bits + (bits - base.side()) * (bits - base.side());
    }
  }

  private static final int MAX_COPIES = 200;

  private final List<Code> codes = load();
  private final Map<Stretch, Code> stretched = new ConcurrentHashMap<>();

  @Override
  public String name() {
    return "quasi-cyclic";
  }

  @Override
  public List<Code> catalogue() {
    return codes;
  }

  @Override
  public Optional<Code> smallest(int side, int distance) {
    return stretches(side * side, distance)
        .min(Comparator.comparingLong(Stretch::n))
        .map(this::build);
  }

  @Override
  public Optional<Code> find(long n, int k, int d) {
    return stretches(k, d)
        .filter(stretch -> stretch.n() == n && stretch.base().d() * stretch.copies() == d)
        .min(Comparator.comparingInt(Stretch::copies))
        .map(this::build);
  }

  private Stream<Stretch> stretches(int k, int distance) {
    return codes.stream()
        .filter(code -> code.k() == k)
        .map(code -> new Stretch(code, Math.max(0, distance - 1) / code.d() + 1))
        .filter(stretch -> stretch.copies() <= MAX_COPIES);
  }

  /** Every codeword is the base's, repeated, so nothing needs to be enumerated again. */
  private Code build(Stretch stretch) {
    Code base = stretch.base();
    int copies = stretch.copies();
    return copies == 1
        ? base
        : stretched.computeIfAbsent(
            stretch,
            key -> {
              QuasiCyclic matrix = QuasiCyclic.parse(base.side(), base.exponents()).stretch(copies);
              BlockShape.Factor size = matrix.expand().size();
              return new Code(
                  matrix.toString(),
                  base.side(),
                  base.d() * copies,
                  new BlockShape(size, size),
                  base.logicalWeight() * copies,
                  base.cellsPerFailure());
            });
  }

  private static List<Code> load() {
    try (InputStream in = requireNonNull(Catalogue.class.getResourceAsStream("codes.tsv"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .skip(1)
          .map(Catalogue::checked)
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Code checked(String line) {
    String[] fields = line.split("\t", -1);
    Code code = QuasiCyclic.parse(Integer.parseInt(fields[3]), fields[4]).square();
    if (!code.toString().equals("[[" + fields[0] + "," + fields[1] + "," + fields[2] + "]]")) {
      throw new IllegalStateException(
          "the matrix gives " + code + " in the catalogue's line " + line);
    }
    return code;
  }
}
