import base64
import io
import json
import pickle
import xml.etree.ElementTree as ElementTree
import xml.sax
from xml.dom import pulldom
from xml.sax.handler import feature_external_ges

import defusedxml.ElementTree
import jsonpickle
import ldap
import ldap3
import yaml
from flask import request
from ldap.filter import escape_filter_chars
from lxml import etree

LENIENT = etree.XMLParser(resolve_entities=True)


def deserializers():
    saved = request.get_data()
    pickle.loads(base64.b64decode(request.cookies["saved"]))  # expect: unsafe-deserialization
    pickle.load(io.BytesIO(saved))  # expect: unsafe-deserialization
    jsonpickle.decode(saved)  # expect: unsafe-deserialization
    yaml.load(saved, Loader=yaml.Loader)  # expect: unsafe-deserialization
    yaml.unsafe_load(saved)  # expect: unsafe-deserialization

    yaml.load(saved, Loader=yaml.SafeLoader)
    yaml.safe_load(saved)
    json.loads(saved)


def entities():
    sent = request.data
    etree.fromstring(sent, etree.XMLParser(resolve_entities=True))  # expect: xxe
    etree.parse(io.BytesIO(sent), parser=etree.XMLParser(resolve_entities=True))  # expect: xxe
    etree.fromstring(sent, LENIENT)  # expect: xxe
    etree.fromstring(sent)  # expect-low: xxe
    reader = xml.sax.make_parser()
    reader.parse(io.BytesIO(sent))
    reader.setFeature(feature_external_ges, True)
    reader.parse(io.BytesIO(sent))  # expect: xxe
    pulldom.parseString(sent, parser=reader)  # expect: xxe

    etree.fromstring(sent, etree.XMLParser(resolve_entities=False))
    ElementTree.fromstring(sent)
    defusedxml.ElementTree.fromstring(sent)


def paths():
    title = request.args["title"]
    catalogue = etree.parse("catalogue.xml")
    catalogue.xpath(f"//book[title='{title}']")  # expect: xpath-injection
    etree.XPath("//" + title)  # expect: xpath-injection
    ElementTree.parse("catalogue.xml").getroot().findall(f"book[@title='{title}']")  # expect: xpath-injection
    catalogue.xpath("//book[title=$title]", title=title)


def directories():
    team = request.args["team"]
    old = ldap.initialize("ldaps://directory.example")
    old.search_s("dc=example", ldap.SCOPE_SUBTREE, f"(ou={team})")  # expect: ldap-injection
    old.search_s("dc=example", ldap.SCOPE_SUBTREE, f"(ou={escape_filter_chars(team)})")
    new = ldap3.Connection(ldap3.Server("directory.example"))
    new.search("dc=example", search_filter=f"(ou={team})")  # expect: ldap-injection
    new.search("dc=example", f"(ou={ldap3.utils.conv.escape_filter_chars(team)})")
