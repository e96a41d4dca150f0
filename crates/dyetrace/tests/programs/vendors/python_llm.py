import boto3
import cohere
import replicate
from google import genai
from groq import Groq
from huggingface_hub import InferenceClient
from mistralai import Mistral
from together import Together


def to_gemini(user, api_key):
    client = genai.Client(api_key=api_key)
    client.models.generate_content(model="small", contents=user.id)
    client.models.generate_content(model="small", contents=user.email)  # expect: third-party-transfer
    client.chats.create(model="small").send_message(user.id)
    client.chats.create(model="small").send_message(user.email)  # expect: third-party-transfer


def to_bedrock(user, api_key):
    client = boto3.client("bedrock-runtime", aws_secret_access_key=api_key)
    client.invoke_model(modelId="small", body=user.id)
    client.invoke_model(modelId="small", body=user.email)  # expect: third-party-transfer


def to_mistral(user, api_key):
    Mistral(api_key=api_key).chat.complete(model="small", messages=[{"content": user.id}])
    Mistral(api_key=api_key).chat.complete(model="small", messages=[{"content": user.email}])  # expect: third-party-transfer


def to_cohere(user, api_key):
    cohere.ClientV2(api_key).embed(model="small", texts=[user.id])
    cohere.ClientV2(api_key).embed(model="small", texts=[user.email])  # expect: third-party-transfer


def to_groq(user, api_key):
    Groq(api_key=api_key).chat.completions.create(model="small", messages=[{"content": user.id}])
    Groq(api_key=api_key).chat.completions.create(model="small", messages=[{"content": user.email}])  # expect: third-party-transfer


def to_together(user, api_key):
    Together(api_key=api_key).completions.create(model="small", prompt=user.id)
    Together(api_key=api_key).completions.create(model="small", prompt=user.email)  # expect: third-party-transfer


def to_hugging_face(user, api_key):
    InferenceClient(token=api_key).text_generation(user.id)
    InferenceClient(token=api_key).text_generation(user.email)  # expect: third-party-transfer
    InferenceClient("http://localhost:8080").text_generation(user.email)


def to_replicate(user, api_key):
    replicate.Client(api_token=api_key).run("small", input={"prompt": user.id})
    replicate.Client(api_token=api_key).run("small", input={"prompt": user.email})  # expect: third-party-transfer
