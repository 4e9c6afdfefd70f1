package org.qweft.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.InputException;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Algorithm;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.api.service.Verifier;
import org.qweft.simulator.verify.BranchVerifier;

class AlgorithmsTest {
  private static final String SMALL_RSA =
      "'algorithm': 'rsa', 'modulus': 3127, 'tradeoff': 2, 'exponentWindow': 4, 'residueWindow': 2, 'outputWindow': 4, 'keptBits': 11, 'maskBits': 7, 'primes': [131, 137, 151, 163, 199]";

  private static Algorithm of(String members) {
    return new AlgorithmImporter()
        .find(Source.of("test.json", "{" + members.replace('\'', '"') + "}"), Settings.DEFAULTS)
        .orElseThrow();
  }

  private static double count(
      List<Statement> body, Predicate<Statement> kind, Map<Subroutine, Double> known) {
    double sum = 0;
    for (Statement statement : body) {
      if (statement instanceof Statement.Call call) {
        if (!known.containsKey(call.subroutine())) {
          known.put(call.subroutine(), count(call.subroutine().body(), kind, known));
        }
        sum += known.get(call.subroutine());
      }
      double passes = statement instanceof Statement.Repeat loop ? loop.passes().doubleValue() : 1;
      sum +=
          (kind.test(statement) ? 1 : 0)
              + passes
                  * Statements.bodies(statement).stream()
                      .mapToDouble(inner -> count(inner, kind, known))
                      .sum();
    }
    return sum;
  }

  /** The factoring counts are for all shots, and the others for one. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'algorithm': 'ec-log', 'curve': 'secp256k1' | 5.8e7",
        "'algorithm': 'rsa', 'bits': 1024 | 1.1e9",
        "'algorithm': 'rsa', 'bits': 2048 | 6.5e9",
        "'algorithm': 'rsa', 'bits': 3072 | 1.9e10",
        "'algorithm': 'hubbard', 'side': 8 | 1.8e5"
      })
  void theToffolisAreNearThePublishedOnes(String members, double published) {
    Algorithm algorithm = of(members);
    double toffolis =
        count(
            algorithm.program().body(),
            own ->
                own instanceof Statement.Apply apply
                    && (apply.gate() == Gate.AND || apply.gate() == Gate.CCZ),
            new HashMap<>());
    assertThat(toffolis * (members.contains("rsa") ? algorithm.summary().shots() : 1))
        .isCloseTo(published, withinPercentage(15));
  }

  @Test
  void theDerivedParametersOfRsa2048AreThePapers() {
    assertThat(of("'algorithm': 'rsa', 'bits': 2048").summary().parameters())
        .containsAllEntriesOf(
            Map.of(
                "exponentWindow",
                6,
                "primeBits",
                21,
                "residueWindow",
                3,
                "keptBits",
                33,
                "maskBits",
                26));
    assertThat(of("'algorithm': 'rsa', 'bits': 2048").summary().shots())
        .isCloseTo(9.2, within(0.05));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'algorithm': 'ec-add', 'p': 211, 'points': [[3, 33], [201, 22], [147, 66], [123, 102]]",
        "'algorithm': 'ec-log', 'p': 211, 'generator': [3, 33], 'order': 199, 'window': 3, 'searchedBits': 1",
        "'algorithm': 'rsa', 'modulus': 3127",
        "'algorithm': 'rsa', 'bits': 21, 'lanes': 3",
        "'algorithm': 'rsa', 'bits': 24, 'lanes': 4, 'exponentWindow': 8, 'residueWindow': 1"
      })
  void theGatesFollowTheClassicalArithmeticWithOneSign(String members) {
    Verifier.Verdict verdict =
        new BranchVerifier()
            .verify(
                of(members).arithmetic().orElseThrow(), program -> program, 1, Settings.DEFAULTS);
    assertThat(verdict.isRight()).as(verdict.message()).isTrue();
  }

  @Test
  void aWrongResultOrAMissingSignIsCaught() {
    Algorithm.Arithmetic right = of(SMALL_RSA).arithmetic().orElseThrow();
    int first = AllBranches.qubits(right.program(), "accumulator 0").get(0);
    for (Gate gate : List.of(Gate.X, Gate.Z)) {
      Program wrong =
          right
              .program()
              .withBody(
                  Stream.concat(
                          right.program().body().stream(),
                          Stream.of(new Statement.Apply(gate, List.of(first), Site.NONE)))
                      .toList());
      assertThat(
              new BranchVerifier()
                  .verify(
                      new Algorithm.Arithmetic("", wrong, right.examples()),
                      program -> program,
                      1,
                      Settings.DEFAULTS)
                  .message())
          .contains(gate == Gate.X ? "accumulator 0 does not end with" : "different signs");
    }
  }

  @Test
  void factoring3127IsRightOnAllBranchesAndItsFourierTransformGivesTheFactors() {
    Algorithm rsa = of(SMALL_RSA);
    Program program = rsa.arithmetic().orElseThrow().program();
    List<Integer> accumulator = AllBranches.qubits(program, "accumulator 0");
    AllBranches state =
        new AllBranches(
            program,
            Stream.concat(
                    AllBranches.qubits(program, "exponent").stream(), accumulator.stream().limit(7))
                .toList());
    state.run(program.body(), qubit -> qubit);
    assertThat(state.hasOneSign()).isTrue();
    assertThat(AllBranches.qubits(program, "(?!exponent|accumulator).*")).allMatch(state::isZero);
    int[] values =
        IntStream.range(0, 1 << 18).map(branch -> state.value(accumulator, branch)).toArray();
    assertThat(IntStream.of(0, 1, 100, 1234, 2047).map(exponent -> values[exponent]))
        .containsExactly(2, 2, 273, 801, 1473);
    BigInteger modulus = BigInteger.valueOf(3127);
    for (int branch = 0; branch < values.length; branch++) {
      int power =
          BigInteger.TWO
              .modPow(BigInteger.valueOf(branch % 256 - 23 * (branch / 256 % 8)), modulus)
              .intValue();
      int error = Math.floorMod(values[branch] - branch / 2048 - power / 2 + 1, 1563) - 1;
      if (error > 5) {
        throw new AssertionError("branch " + branch + " is off by " + error);
      }
    }
    Random random = new Random(3);
    SortedMap<String, Long> counts = new TreeMap<>();
    for (int shot = 0; shot < 20; shot++) {
      counts.merge(fourierReadout(values, random), 1L, Long::sum);
    }
    assertThat(rsa.answer(counts)).containsEntry("factors", List.of(53, 59));
  }

  /**
   * Measures the accumulator, and then both exponents after their transforms. Each exponent has one
   * mask that fits.
   */
  private static String fourierReadout(int[] values, Random random) {
    int seen = values[random.nextInt(values.length)];
    int[] exponents =
        IntStream.range(0, values.length)
            .filter(branch -> values[branch] == seen)
            .map(branch -> branch % 2048)
            .toArray();
    double left = random.nextDouble() * 2048 * exponents.length;
    for (int pair = 0; ; pair++) {
      double re = 0;
      double im = 0;
      for (int exponent : exponents) {
        double angle =
            -2
                * Math.PI
                * (exponent % 256 * (pair % 256) / 256.0 + (exponent >> 8) * (pair >> 8) / 8.0);
        re += Math.cos(angle);
        im += Math.sin(angle);
      }
      left -= re * re + im * im;
      if (left <= 0) {
        return Integer.toBinaryString(pair >> 8) + " " + Integer.toBinaryString(pair % 256);
      }
    }
  }

  /** Full adders take part only from a side of 4 on, where no state vector fits. */
  @Test
  void anInteractionByHammingWeightsHasThePhaseOfItsSites() {
    Algorithm hubbard = of("'algorithm': 'hubbard', 'side': 4, 'u': 3");
    Program program = hubbard.program();
    List<Integer> down = AllBranches.qubits(program, "down.");
    AllBranches state =
        new AllBranches(
            program,
            Stream.concat(down.stream(), AllBranches.qubits(program, "control").stream()).toList());
    state.run(
        program.body().stream().filter(Statement.Call.class::isInstance).limit(1).toList(),
        qubit -> qubit);
    double angle = 3 / 8.0 * (double) hubbard.summary().parameters().get("timeStep");
    for (int branch = 0; branch < 1 << down.size(); branch++) {
      // Each raised spin lowers the sum of ZZ by 2, and the control runs the step backwards.
      double expected = 2 * angle * Integer.bitCount(branch);
      int backwards = 1 << down.size();
      if (Math.abs(state.phases[branch] - state.phases[0] - expected)
              + Math.abs(state.phases[backwards + branch] - state.phases[backwards] + expected)
          > 1e-9) {
        throw new AssertionError("branch " + branch);
      }
    }
    assertThat(AllBranches.qubits(program, "weights")).allMatch(state::isZero);
  }

  @Test
  void theNeelStateOfOneSquareHasAFifthOfTheGroundState() {
    assertThat(1 / of("'algorithm': 'hubbard', 'side': 2").summary().shots())
        .isCloseTo(0.19, within(0.005));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'algorithm': 'shor' | 1:2: algorithm must be one of ec-add, ec-log, hubbard, rsa",
        "'algorithm': 'rsa', 'bit': 5 | 1:22: rsa has no parameter 'bit'",
        "'algorithm': 'rsa' | 1:1: bits must be given",
        "'algorithm': 'rsa', 'modulus': 3121 | 1:22: modulus must be an odd product of two primes",
        "'algorithm': 'rsa', 'modulus': 1.2345678901234567e30 | 1:22: modulus needs a whole number",
        "'algorithm': 'rsa', 'bits': 64, 'primeBits': 6 | bits allows no residues",
        "'algorithm': 'hubbard', 'side': 3 | 1:26: side must be even",
        "'algorithm': 'hubbard', 'side': 4, 'side': 4 | Duplicate field",
        "'algorithm': 'ec-log', 'p': 211, 'generator': [3, 34], 'order': 199 | which is no point",
        "'algorithm': 'ec-log', 'p': 211, 'generator': [3, 33], 'order': 197 | order must be a prime",
        "'algorithm': 'ec-add', 'p': 211, 'points': [[3, 33], [201, 22]], 'point': [3, 33] | point is one on which the addition fails"
      })
  void aBadParameterIsNamedWithItsPlace(String members, String message) {
    assertThatThrownBy(() -> of(members))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
