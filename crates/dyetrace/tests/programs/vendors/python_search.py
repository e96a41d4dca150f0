from algoliasearch.search.client import SearchClientSync
from pinecone import Pinecone


def to_algolia(user, api_key):
    client = SearchClientSync("shop", api_key)
    client.save_object(index_name="people", body={"who": user.id})
    client.save_object(index_name="people", body={"who": user.email})  # expect: third-party-transfer


def to_pinecone(user, api_key):
    index = Pinecone(api_key=api_key).Index("people")
    index.upsert(vectors=[{"id": "7", "metadata": {"who": user.id}}])
    index.upsert(vectors=[{"id": "7", "metadata": {"who": user.email}}])  # expect: third-party-transfer
