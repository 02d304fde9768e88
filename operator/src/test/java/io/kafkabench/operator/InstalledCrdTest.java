package io.kafkabench.operator;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.junit.jupiter.api.Test;

class InstalledCrdTest {
    @Test
    void onlyACrdThatLacksAFieldOrAValueIsTooOld() {
        ObjectNode served = (ObjectNode) InstalledCrd.own();
        served.withObject("/properties/status/properties/fromALaterRelease");
        assertThat(InstalledCrd.firstMissing(served)).isEmpty();

        served.withObject("/properties/status/properties/run/properties").remove("protocol");
        assertThat(InstalledCrd.firstMissing(served)).hasValue("status.run.protocol");

        served.withObject("/properties/spec/properties/disruptions/items/properties/action")
                .putArray("enum")
                .add("Kill");
        assertThat(InstalledCrd.firstMissing(served)).hasValue("spec.disruptions.action: Add");
    }
}
