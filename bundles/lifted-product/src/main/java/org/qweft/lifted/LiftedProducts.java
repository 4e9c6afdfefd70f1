package org.qweft.lifted;

import java.util.Arrays;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.service.CodeModel;
import org.qweft.codes.QuasiCyclic;

/** Lifted products, written as lp:LIFT:EXPONENTS. */
@Component(service = CodeModel.class)
public final class LiftedProducts extends CssFamily {
  private static final String CAIN =
      "It is from Cain et al., arXiv:2603.28627 (second-hand), and its distance is only an upper bound.";

  /** Its codes are the three memories of Cain et al. */
  public LiftedProducts() {
    super(
        "lp",
        List.of(
            new Published(
                "33:0,0,0,0,0;0,14,19,11,26;0,13,2,15,21", 1122, 148, 20, CAIN, List.of()),
            new Published(
                "75:0,71,73,68,33,50,47;38,39,60,26,18,1,23;73,6,5,42,20,22,73",
                4350,
                1224,
                20,
                CAIN,
                List.of()),
            new Published(
                "91:57,75,42,80,7,67,27;57,73,34,12,27,50,87;21,53,70,18,1,3,18",
                5278,
                1480,
                24,
                CAIN,
                List.of())));
  }

  @Override
  public String name() {
    return "lifted-product";
  }

  @Override
  Construction construct(String text) {
    String[] parts = text.replaceAll("\\s", "").split(":", -1);
    if (parts.length != 2 || !parts[0].matches("[1-9]\\d{0,4}")) {
      throw new IllegalArgumentException(
          "expected lp:LIFT:EXPONENTS, as in lp:33:0,0,0,0,0;0,14,19,11,26;0,13,2,15,21");
    }
    int lift = Integer.parseInt(parts[0]);
    for (String entry : parts[1].split("[,;]", -1)) {
      if (!entry.matches("-|\\d{1,6}(\\+\\d{1,6}){0,50}")) {
        throw new IllegalArgumentException(
            "expected - or powers of x such as 0+2, not '" + entry + "'");
      }
      if (!entry.equals("-")
          && Arrays.stream(entry.split("\\+"))
                  .map(power -> Integer.parseInt(power) % lift)
                  .distinct()
                  .count()
              < entry.split("\\+").length) {
        throw new IllegalArgumentException("the entry " + entry + " has a power twice");
      }
    }
    QuasiCyclic matrix = QuasiCyclic.parse(lift, parts[1]);
    long checks = matrix.entries().size();
    long bits = matrix.entries().get(0).size();
    requireSize(lift * (checks * checks + bits * bits));
    LiftedProduct product = new LiftedProduct(matrix);
    return new Construction(lift + ":" + matrix, product.rows(), product::windows);
  }
}
