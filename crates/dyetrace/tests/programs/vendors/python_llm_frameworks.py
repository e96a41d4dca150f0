import langfuse
import langsmith
import litellm
from langchain_anthropic import ChatAnthropic
from langchain_core.output_parsers import StrOutputParser
from langchain_core.prompts import PromptTemplate
from langchain_google_genai import ChatGoogleGenerativeAI
from langchain_openai import AzureChatOpenAI, ChatOpenAI
from llama_index.llms.anthropic import Anthropic
from llama_index.llms.openai import OpenAI


def to_openai(user, api_key):
    ChatOpenAI(api_key=api_key).bind_tools([]).invoke(user.id)
    ChatOpenAI(api_key=api_key).bind_tools([]).invoke(user.email)  # expect: third-party-transfer
    ChatOpenAI(base_url="http://localhost:11434/v1").invoke(user.email)


def to_azure_openai(user):
    AzureChatOpenAI().invoke(user.id)
    AzureChatOpenAI().invoke(user.email)  # expect: third-party-transfer


def to_anthropic(user, api_key):
    chain = PromptTemplate.from_template("{who}") | ChatAnthropic() | StrOutputParser()
    chain.invoke({"who": user.id})
    chain.invoke({"who": user.email})  # expect: third-party-transfer
    ChatAnthropic(api_key=api_key).invoke([("human", user.id)])
    ChatAnthropic(api_key=api_key).invoke([("human", user.email)])  # expect: third-party-transfer


def to_gemini(user):
    ChatGoogleGenerativeAI(model="small").invoke(user.id)
    ChatGoogleGenerativeAI(model="small").invoke(user.email)  # expect: third-party-transfer


def to_openai_again(user, api_key):
    OpenAI(api_key=api_key).complete(user.id)
    OpenAI(api_key=api_key).complete(user.email)  # expect: third-party-transfer


def to_anthropic_again(user, api_key):
    Anthropic(api_key=api_key).complete(user.id)
    Anthropic(api_key=api_key).complete(user.email)  # expect: third-party-transfer


def to_openai_otherwise(user, api_key):
    litellm.completion(model="gpt-4o", messages=[{"content": user.id}], api_key=api_key)
    litellm.completion(model="gpt-4o", messages=[{"content": user.email}], api_key=api_key)  # expect: third-party-transfer
    litellm.completion(model="ollama/small", messages=[{"content": user.email}])


def to_azure_openai_again(user, api_key):
    litellm.completion(model="azure/chat", messages=[{"content": user.id}], api_key=api_key)
    litellm.completion(model="azure/chat", messages=[{"content": user.email}], api_key=api_key)  # expect: third-party-transfer


def to_anthropic_otherwise(user, api_key):
    litellm.completion(model="anthropic/small", messages=[{"content": user.id}], api_key=api_key)
    litellm.completion(model="anthropic/small", messages=[{"content": user.email}], api_key=api_key)  # expect: third-party-transfer


def to_gemini_again(user, api_key):
    litellm.completion(model="gemini/small", messages=[{"content": user.id}], api_key=api_key)
    litellm.completion(model="gemini/small", messages=[{"content": user.email}], api_key=api_key)  # expect: third-party-transfer


def to_bedrock(user, api_key):
    litellm.completion(model="bedrock/small", messages=[{"content": user.id}], api_key=api_key)
    litellm.completion(model="bedrock/small", messages=[{"content": user.email}], api_key=api_key)  # expect: third-party-transfer


def to_openrouter(user, api_key):
    litellm.completion(model="openrouter/small", messages=[{"content": user.id}], api_key=api_key)
    litellm.completion(model="openrouter/small", messages=[{"content": user.email}], api_key=api_key)  # expect: third-party-transfer


def to_langsmith(user, api_key):
    langsmith.Client(api_key=api_key).create_run("greet", {"who": user.id}, "llm")
    langsmith.Client(api_key=api_key).create_run("greet", {"who": user.email}, "llm")  # expect: third-party-transfer


def to_langfuse(user):
    langfuse.get_client().update_current_span(metadata={"who": user.id})
    langfuse.get_client().update_current_span(metadata={"who": user.email})  # expect: third-party-transfer
