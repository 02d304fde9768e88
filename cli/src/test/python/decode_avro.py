"""Decodes values with Confluent's Avro deserializer, and prints each as a line of JSON.

Usage: decode_avro.py REGISTRY_URL USER:PASSWORD TOPIC, with one value per input line, in hex.
"""

import json
import sys

from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroDeserializer
from confluent_kafka.serialization import MessageField, SerializationContext

url, login, topic = sys.argv[1:]
decode = AvroDeserializer(SchemaRegistryClient({"url": url, "basic.auth.user.info": login}))
for line in sys.stdin:
    print(json.dumps(decode(bytes.fromhex(line), SerializationContext(topic, MessageField.VALUE)), default=str))
