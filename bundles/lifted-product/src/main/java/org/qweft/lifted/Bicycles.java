package org.qweft.lifted;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.service.CodeModel;

/** Bivariate bicycle codes, written as bb:L,M:A:B. */
@Component(service = CodeModel.class)
public final class Bicycles extends CssFamily {
  private static final Pattern CODE =
      Pattern.compile("([1-9]\\d{0,4}),([1-9]\\d{0,4}):([^:]+):([^:]+)");
  private static final Pattern MONOMIAL = Pattern.compile("1|(?=.)(x(\\d{0,6}))?(y(\\d{0,6}))?");

  /** Its one code is the gross code. */
  public Bicycles() {
    super(
        "bb",
        List.of(
            new Published(
                "12,6:x3+y+y2:y3+x+x2",
                144,
                12,
                12,
                "It is the gross code of Bravyi et al., arXiv:2308.07915.",
                List.of("gross"))));
  }

  @Override
  public String name() {
    return "bivariate-bicycle";
  }

  @Override
  Construction construct(String text) {
    Matcher parts = CODE.matcher(text.replaceAll("[\\s^*]", ""));
    if (!parts.matches()) {
      throw new IllegalArgumentException("expected bb:L,M:A:B, as in bb:12,6:x^3+y+y^2:y^3+x+x^2");
    }
    int l = Integer.parseInt(parts.group(1));
    int m = Integer.parseInt(parts.group(2));
    requireSize(2L * l * m);
    Bicycle code =
        new Bicycle(l, m, polynomial(parts.group(3), l, m), polynomial(parts.group(4), l, m));
    return new Construction(code.toString(), code.rows(), basis -> List.of());
  }

  private static List<Bicycle.Monomial> polynomial(String text, int l, int m) {
    List<Bicycle.Monomial> terms = new ArrayList<>();
    for (String term : text.split("\\+", -1)) {
      Matcher powers = MONOMIAL.matcher(term);
      if (!powers.matches()) {
        throw new IllegalArgumentException(
            "expected a term such as 1, y or x^2*y^3, not '" + term + "'");
      }
      Bicycle.Monomial own =
          new Bicycle.Monomial(power(powers.group(2)) % l, power(powers.group(4)) % m);
      if (terms.contains(own)) {
        throw new IllegalArgumentException(text + " has the term " + own + " twice");
      }
      terms.add(own);
    }
    return terms;
  }

  private static int power(@Nullable String digits) {
    return digits == null ? 0 : digits.isEmpty() ? 1 : Integer.parseInt(digits);
  }
}
