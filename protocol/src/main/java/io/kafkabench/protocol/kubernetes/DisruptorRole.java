package io.kafkabench.protocol.kubernetes;

/**
 * Names the chart's role that lets a worker disrupt brokers.
 *
 * @param option how {@code kubectl create rolebinding} names it, such as "--clusterrole kafkabench-disruptor"
 */
public record DisruptorRole(String option) {
    /** This is the name of the only Lease that the role may change. */
    public static final String LEASE = "kafkabench-disruptor";

    /** The chart passes the option to the operator in this variable, and the operator to the workers. */
    public static final String VARIABLE = "KAFKABENCH_DISRUPTOR_ROLE";

    public static DisruptorRole fromEnvironment() {
        return new DisruptorRole(System.getenv().getOrDefault(VARIABLE, "--clusterrole kafkabench-disruptor"));
    }

    /** Returns the command that grants the role to a service account, in the brokers' namespace alone. */
    public String bindCommand(String brokerNamespace, String accountNamespace, String account) {
        return "kubectl create rolebinding kafkabench-disruptor-" + account + " --namespace " + brokerNamespace + " "
                + option + " --serviceaccount " + accountNamespace + ":" + account;
    }
}
