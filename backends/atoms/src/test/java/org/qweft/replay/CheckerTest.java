package org.qweft.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.InputException;
import org.qweft.api.Source;
import org.qweft.api.service.MoveChecker;

class CheckerTest {
  private static final Path STORED =
      Path.of("../../integration-tests/src/test/resources/formats/atoms-2.json");

  private static MoveChecker.Replay check(String moves) {
    return new Checker().check(Source.of("moves", moves));
  }

  @Test
  void movesThatAreLegalBecomeIllegalOnAWeakerMachine() throws IOException {
    String moves = Files.readString(STORED);
    assertThat(check(moves).pairs()).isPositive();
    assertThatThrownBy(
            () -> check(moves.replaceFirst("\"acceleration\":[^,}]+", "\"acceleration\":1e-20")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("too fast");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"topSpeed\":[^,}]+ | \"topSpeed\":0.01 | too fast",
        "\"aodReach\":[^,}]+ | \"aodReach\":30 | out of reach",
        "\"banks\":\\[\\d+ | \"banks\":[1 | AODs of bank 0 are in use"
      })
  void eachLimitOfTheFloorIsChecked(String rule, String weaker, String cause) throws IOException {
    String moves = Files.readString(STORED.resolveSibling("atoms-3.json"));
    assertThat(check(moves).pairs()).isPositive();
    assertThatThrownBy(() -> check(moves.replaceFirst(rule, weaker)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
