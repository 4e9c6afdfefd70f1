package org.qweft.api.service;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.qweft.api.InputException;
import org.qweft.api.Source;
import org.qweft.api.code.Code;

/** Offers hypergraph products. A family of another kind is a {@link CodeModel}. */
public interface CodeFamily extends Service {
  /** The codes that {@code qweft codes} lists. */
  List<Code> catalogue();

  /** The grid sides of those codes. */
  SortedSet<Integer> sides();

  /**
   * The code of a user's check matrix, or an {@link InputException} that says why there is none.
   */
  Code read(Source matrix);

  /** The same for a store, which may leave out the checks that follow from others. */
  default Code readStore(Source matrix) {
    return read(matrix);
  }

  /** The smallest code of a grid side with at least that distance, in the catalogue or not. */
  Optional<Code> smallest(int side, int distance);

  /** Separate surface-code patches of at least that distance, one for each cell. */
  default Optional<Code> patches(int side, int distance) {
    return Optional.empty();
  }

  /** The code with exactly these parameters, in the catalogue or not. */
  Optional<Code> find(long n, int k, int d);

  /** Whether a bare check matrix, which names no family, is meant for this one. */
  default boolean ownsPlainMatrices() {
    return false;
  }

  /**
   * The code of a matrix, from the first family that accepts it. The owner of plain matrices is
   * asked first.
   */
  static Code read(List<CodeFamily> families, Source matrix) {
    List<InputException> refusals = new ArrayList<>();
    for (CodeFamily family : ownerFirst(families).toList()) {
      try {
        return family.read(matrix);
      } catch (InputException e) {
        refusals.add(e);
      }
    }
    throw refusals.get(0);
  }

  /** The code that a user names as n,k,d or as l:exponents, in the given option or property. */
  static Code named(List<CodeFamily> families, String name, String chosenBy) {
    if (name.contains(":")) {
      return read(families, Source.of(chosenBy, name));
    }
    Matcher numbers =
        Pattern.compile("(\\d{1,15}),(\\d{1,9}),(\\d{1,9})")
            .matcher(name.replaceAll("[\\[\\]\\s]", ""));
    return ownerFirst(families)
        .filter(family -> numbers.matches())
        .flatMap(
            family ->
                family
                    .find(
                        Long.parseLong(numbers.group(1)),
                        Integer.parseInt(numbers.group(2)),
                        Integer.parseInt(numbers.group(3)))
                    .stream())
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    chosenBy, "there is no code " + name + ": qweft codes lists them"));
  }

  /** The same for a store, whose exponents may have checks that follow from others. */
  static Code namedStore(List<CodeFamily> families, String name, String chosenBy) {
    return families.stream()
        .filter(family -> family.ownsPlainMatrices() && name.contains(":"))
        .findFirst()
        .map(owner -> owner.readStore(Source.of(chosenBy, name)))
        .orElseGet(() -> named(families, name, chosenBy));
  }

  private static Stream<CodeFamily> ownerFirst(List<CodeFamily> families) {
    return families.stream().sorted(Comparator.comparing(family -> !family.ownsPlainMatrices()));
  }
}
