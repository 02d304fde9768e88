package io.kafkabench.cli.support;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Date;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A key pair with a certificate for 127.0.0.1, available as PEM or as a key store. */
public record Certificates(KeyPair keys, X509Certificate certificate) {
    public static final String STORE_PASSWORD = "store-MARKER-password";

    /** Issues a certificate, which is self-signed if {@code issuer} is null. */
    public static Certificates issue(String name, String algorithm, Certificates issuer) throws Exception {
        KeyPairGenerator generator = algorithm.equals("EC")
                ? KeyPairGenerator.getInstance("EC", new BouncyCastleProvider())
                : KeyPairGenerator.getInstance(algorithm);
        generator.initialize(algorithm.equals("EC") ? 256 : 2048);
        KeyPair keys = generator.generateKeyPair();
        X500Name subject = new X500Name("CN=" + name);
        var builder = new JcaX509v3CertificateBuilder(
                        issuer == null
                                ? subject
                                : new X500Name(issuer.certificate
                                        .getSubjectX500Principal()
                                        .getName()),
                        BigInteger.valueOf(name.hashCode()).abs(),
                        Date.from(Instant.now().minusSeconds(3600)),
                        Date.from(Instant.now().plusSeconds(86_400)),
                        subject,
                        keys.getPublic())
                .addExtension(Extension.basicConstraints, true, new BasicConstraints(issuer == null))
                .addExtension(
                        Extension.subjectAlternativeName,
                        false,
                        new GeneralNames(new GeneralName(GeneralName.iPAddress, "127.0.0.1")));
        return new Certificates(
                keys,
                new JcaX509CertificateConverter()
                        .getCertificate(builder.build(new JcaContentSignerBuilder("SHA256withRSA")
                                .build((issuer == null ? keys : issuer.keys).getPrivate()))));
    }

    public String certificatePem() throws IOException {
        return pem(certificate);
    }

    public String pkcs8() throws IOException {
        return pem(new JcaPKCS8Generator(keys.getPrivate(), null));
    }

    /** Returns the private key as PEM, in PKCS#1 form for RSA and in SEC 1 form for EC. */
    public String traditional() throws IOException {
        return pem(keys.getPrivate());
    }

    public byte[] store(String type, boolean withKey) throws Exception {
        KeyStore store = KeyStore.getInstance(type);
        store.load(null, null);
        if (withKey) {
            store.setKeyEntry(
                    "own", keys.getPrivate(), STORE_PASSWORD.toCharArray(), new X509Certificate[] {certificate});
        } else {
            store.setCertificateEntry("ca", certificate);
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        store.store(out, STORE_PASSWORD.toCharArray());
        return out.toByteArray();
    }

    private static String pem(Object object) throws IOException {
        StringWriter text = new StringWriter();
        try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
            writer.writeObject(object);
        }
        return text.toString();
    }
}
