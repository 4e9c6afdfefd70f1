package org.qweft.compiler.layout;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExchangesTest {
  @Test
  void everyQubitReachesItsGoalInAtMostTwoExchanges() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      List<Integer> targets = new ArrayList<>(IntStream.range(0, 12).boxed().toList());
      Collections.shuffle(targets, random);
      Map<Integer, Integer> goals = new HashMap<>();
      IntStream.range(0, 12)
          .filter(place -> targets.get(place) != place && random.nextInt(4) > 0)
          .forEach(place -> goals.put(place, targets.get(place)));
      List<Integer> at = new ArrayList<>(IntStream.range(0, 12).boxed().toList());
      List<List<Integer>> pairs = Exchanges.reaching(goals);
      pairs.forEach(pair -> Collections.swap(at, pair.get(0), pair.get(1)));
      goals.forEach((from, to) -> assertThat(at.get(to)).isEqualTo(from));
      List<Integer> all = pairs.stream().flatMap(List::stream).toList();
      all.forEach(place -> assertThat(Collections.frequency(all, place)).isLessThan(3));
    }
  }
}
