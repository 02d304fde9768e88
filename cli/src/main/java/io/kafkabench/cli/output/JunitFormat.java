package io.kafkabench.cli.output;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.core.verdict.ThresholdEvaluator;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/**
 * Renders a result as JUnit XML, with a test case per threshold. An outcome that no threshold explains gets a case of
 * its own, so that only a run that passed is green.
 */
public final class JunitFormat {
    private JunitFormat() {}

    /** A test case. {@code element} is failure, error or skipped, or is empty if the case passed. */
    private record Case(String suite, String name, String element, String message) {}

    public static String render(RunResult run) {
        List<Case> cases = cases(run);
        StringWriter text = new StringWriter();
        try {
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
            xml.writeStartDocument("UTF-8", "1.0");
            xml.writeCharacters("\n");
            xml.writeStartElement("testsuite");
            xml.writeAttribute("name", plain(run.name()));
            xml.writeAttribute("tests", Integer.toString(cases.size()));
            for (String count : List.of("failures", "errors", "skipped")) {
                xml.writeAttribute(
                        count,
                        Long.toString(cases.stream()
                                .filter(each -> !each.element().isEmpty() && count.startsWith(each.element()))
                                .count()));
            }
            for (Case each : cases) {
                write(each, xml);
            }
            xml.writeCharacters("\n");
            xml.writeEndDocument();
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
        return text + "\n";
    }

    private static List<Case> cases(RunResult run) {
        List<Case> cases = new ArrayList<>();
        for (RunResult.Combination combination : run.combinations()) {
            for (ThresholdResult rule : combination.thresholds()) {
                String element = switch (rule.outcome()) {
                    case Passed -> "";
                    case Skipped -> "skipped";
                    case Failed, Undecided -> // With choose, a candidate that did not pass is only not chosen.
                        run.status().phase() == Phase.Passed
                                ? "skipped"
                                : rule.outcome() == ThresholdResult.Outcome.Undecided
                                                || combination.verdict().phase() == Phase.Inconclusive
                                        ? "error"
                                        : "failure";
                };
                cases.add(new Case(
                        run.name() + (combination.name().isEmpty() ? "" : " " + combination.name()),
                        rule.rule(),
                        element,
                        ThresholdEvaluator.describe(rule)));
            }
        }
        Phase phase = run.status().phase();
        if (cases.isEmpty()
                || run.status().choice() != null
                || (phase != Phase.Passed
                        && (phase != Phase.Failed
                                || cases.stream()
                                        .noneMatch(each -> each.element().equals("failure"))))) {
            cases.add(new Case(
                    run.name(),
                    "verdict",
                    phase == Phase.Passed ? "" : phase == Phase.Failed ? "failure" : "error",
                    phase + ": " + run.status().message()));
        }
        return cases;
    }

    private static void write(Case each, XMLStreamWriter xml) throws XMLStreamException {
        xml.writeCharacters("\n  ");
        xml.writeStartElement("testcase");
        xml.writeAttribute("classname", plain(each.suite()));
        xml.writeAttribute("name", plain(each.name()));
        xml.writeStartElement(each.element().isEmpty() ? "system-out" : each.element());
        if (each.element().isEmpty()) {
            xml.writeCharacters(plain(each.message()));
        } else {
            xml.writeAttribute("message", plain(each.message()));
        }
        xml.writeEndElement();
        xml.writeEndElement();
    }

    private static String plain(String text) {
        return Terminal.sanitize(text).replaceAll("[\\p{Cs}\\ufffe\\uffff]", " ");
    }
}
