package io.kafkabench.protocol;

/** Names the chart's role that lets a worker disrupt brokers. */
public final class DisruptorRole {
    /** This is also the name of the only Lease that the role may change. */
    public static final String NAME = "kafkabench-disruptor";

    private DisruptorRole() {}

    /** Returns the command that grants the role to a service account, in the brokers' namespace alone. */
    public static String bindCommand(String brokerNamespace, String accountNamespace, String account) {
        return "kubectl create rolebinding " + NAME + "-" + account + " --namespace " + brokerNamespace
                + " --clusterrole " + NAME + " --serviceaccount " + accountNamespace + ":" + account;
    }
}
